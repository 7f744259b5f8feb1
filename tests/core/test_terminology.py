"""One Ukrainian term for one thing, and the Procedure's own where it has one."""

import re

import pytest

from tools.translations import translated

# Their terms are those of another text.
UNDER_THE_MARKET_RULES = {"balancing.po", "curtailment.po", "monitoring.po"}
TERM_AND_STRAY_SYNONYM = [
    ("період оскарження (5.3)", r"строку? оскарження"),
    ("період закупівлі (3.4)", r"періоду? постачання"),
    ("врегулювати перетин (3.4)", r"розвантаж"),
    ("працівники ОСП (3.4)", r"персонал(у|ом)?\b"),
    ("оприлюднити (3.4)", r"опублік"),
    ("договір на газ", r"контракт\w* (на газ|одиниці)"),
    ("схвалена декларація", r"(погоджен|затверджен)\w+ деклараці"),
]


@pytest.mark.parametrize(("term", "synonym"), TERM_AND_STRAY_SYNONYM)
def test_no_translation_uses_another_word_for_a_settled_term(term, synonym):
    entries = [entry for file, entry in translated() if file not in UNDER_THE_MARKET_RULES]
    texts = [text for entry in entries for text in (entry.msgstr, *entry.msgstr_plural.values())]
    assert [text for text in texts if re.search(synonym, text, re.IGNORECASE)] == [], f"say «{term}»"
