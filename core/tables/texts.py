"""Names, codes and header words, whichever keyboard layout they were typed in."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from core.rules.i18n import _
from core.tables.cells import NO_HABITS, BadCell, Cell, Habits, plain, shown

_TO_LATIN = str.maketrans("АВЕІКМНОРСТУХаеіорсух", "ABEIKMHOPCTYXaeiopcyx")
_YES, _NO = ("так", "yes", "true", "1", "+"), ("ні", "no", "false", "0", "-")
_WORD = re.compile(r"[^\W\d_]+|\d+|[₴€$£₽%]")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffd-\uffff]")
_FORMULA_ERROR = re.compile(
    r"#(?:N/A|Н/Д|(?:DIV/0|ДЕЛ/0|REF|VALUE|ЗНАЧ|NUM|ЧИСЛО|NULL|ССЫЛКА|SPILL|CALC|FORMULA)!|(?:NAME|ИМЯ)\?|##+)"
    r"|Err:\d{3}"
)


def appearance(cell: Cell) -> str:
    """The same for texts that look the same, such as a Latin and a Cyrillic “A1”."""
    return unicodedata.normalize("NFKC", plain(cell)).translate(_TO_LATIN)


def folded(cell: Cell) -> str:
    """Its appearance in capitals."""
    return appearance(plain(cell).upper())


@lru_cache(maxsize=1024)
def words(cell: Cell) -> str:
    """Its folded words and numbers, without punctuation: `volume_mw` and “Volume (MW)” are alike."""
    return " ".join(_WORD.findall(folded(cell)))


def _name_words(cell: Cell) -> str:
    return words(plain(cell).replace("№", " "))


def is_formula_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _FORMULA_ERROR.fullmatch(cell) is not None


def parse_text(cell: Cell, habits: Habits = NO_HABITS) -> str:
    if isinstance(cell, float):
        return plain(cell)
    if not isinstance(cell, str):
        message = _(
            "The cell holds the date or time %s instead of text. Format it as text and type it again."
        )
        raise BadCell("not_text", message % shown(cell))
    if _CONTROL.search(cell):
        raise BadCell("not_text", _("“%s” holds a damaged or control character.") % shown(cell))
    return unicodedata.normalize("NFC", cell.strip())


class Codes:
    """A parser that finds one of the known codes, in any case and with look-alike letters, or by its name.

    With `trusts_titles`, a name anywhere in a title counts, though it may be its owner's name too.
    """

    def __init__(
        self, known: Iterable[str], *, names: Mapping[str, str] | None = None, trusts_titles: bool = False
    ) -> None:
        self.known, self.trusts_titles = list(dict.fromkeys(known)), trusts_titles
        self._by_look: dict[str, list[str]] = {}
        self._by_name: dict[str, list[str]] = {}
        for code in self.known:
            self._by_look.setdefault(folded(code), []).append(code)
            if name := _name_words((names or {}).get(code, "")):
                self._by_name.setdefault(name, []).append(code)

    def mentioned(self, cell: Cell, *, by_name: bool = False) -> set[str]:
        """The codes that stand in a text, or whose name is all of it. `by_name` finds names within it instead."""
        known, text = (self._by_name, _name_words(cell)) if by_name else (self._by_look, folded(cell))
        wanted = sorted((each for each in known if not each.isdecimal()), key=len, reverse=True)
        pattern = rf"(?<![^\W_])(?<!-)(?:{'|'.join(map(re.escape, wanted)) or '(?!)'})(?![^\W_]|-\d)"
        found = [code for each in re.findall(pattern, text) for code in known[each]]
        return {*found, *self._by_name.get(_name_words(cell), ())}

    def __call__(self, cell: Cell, habits: Habits = NO_HABITS) -> str:
        text = parse_text(cell)
        alike = self._by_look.get(folded(text)) or self._by_name.get(_name_words(text), [])
        if text in alike:
            return text
        if len(alike) == 1:
            return alike[0]
        if alike:
            message = _("“%(value)s” looks like more than one code: %(codes)s.")
            raise BadCell("ambiguous_code", message % {"value": shown(cell), "codes": ", ".join(alike)})
        message = _("“%(value)s” is not one of the codes expected here: %(codes)s.")
        codes = ", ".join(self.known[:20]) + ("…" if len(self.known) > 20 else "")
        raise BadCell("unknown_code", message % {"value": shown(cell), "codes": codes})


def parse_flag(cell: Cell, habits: Habits = NO_HABITS) -> bool:
    if (word := plain(cell).lower()) not in (*_YES, *_NO):
        raise BadCell("not_a_flag", _("“%s” is neither “yes” nor “no”.") % shown(cell))
    return word in _YES
