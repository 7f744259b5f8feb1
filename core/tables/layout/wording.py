"""The words by which headers and titles are understood. Patterns here match the output of `words`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from core.tables.cells import Cell
from core.tables.hours import Form
from core.tables.layout.columns import END_WORDS, START_WORDS, Column, Layout
from core.tables.texts import words


def any_of(phrases: str | Iterable[str]) -> str:
    listed = phrases.split() if isinstance(phrases, str) else phrases
    return "|".join(sorted({re.escape(words(phrase)) for phrase in listed}, key=len, reverse=True)) or "(?!)"


def whole(phrases: str | Iterable[str]) -> re.Pattern[str]:
    """Finds any of the phrases as whole words."""
    return _whole(phrases if isinstance(phrases, str) else tuple(phrases))


@lru_cache(maxsize=256)
def _whole(phrases: str | tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{any_of(phrases)})(?!\S)")


_TOTAL_WORD = any_of(
    "разом всього усього загалом підсумок сума середнє середня итого итог всего "
    "total totals subtotal sum average"
)
_TOTAL = re.compile(
    rf"(?:{_TOTAL_WORD})(?: (?:{any_of('за по for of МВт MW MWh грн UAH')})\b.*)?|.* (?:{_TOTAL_WORD})"
)
FOREIGN_MONEY = "EUR USD PLN GBP CHF RUB євро euro euros долар доларах доларів дол руб € $ £ ₽"
UNIT_WORD = whole(
    f"кВт кВтгод кВтг кВтч ГВт Вт kW kWh GW GWh МВт МВтгод MW MWh грн UAH тис тыс млн коп thousand {FOREIGN_MONEY}"
)

_STEP_WORD = any_of("№ No N крок кроку сходинка ступінь пара step band")
_STEP = re.compile(rf"(?: (?:{_STEP_WORD}))* ([1-9][0-9]?)(?: (?:{_STEP_WORD}))?(?!\S)")
_STEP_FIRST = re.compile(rf"(?:(?:{_STEP_WORD}) )+([1-9][0-9]?) (.+)")
_CUBIC_METRE = whole(["м3"])
_OF_FUEL = whole("газу газ мазуту вугілля палива gas mazut coal fuel")
_STARTS, _ENDS = whole(START_WORDS), whole(END_WORDS)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.fullmatch(words(cell)) is not None


def is_step_label(cell: Cell) -> bool:
    return _STEP.fullmatch(f" {words(cell)}") is not None


def is_numbered(cell: Cell) -> bool:
    return _STEP.search(" " + _CUBIC_METRE.sub("", words(cell))) is not None


def side_named(cell: Cell) -> Form | None:
    """Whether an hour's header says that it gives the start or the end."""
    starts, ends = (bool(side.search(words(cell))) for side in (_STARTS, _ENDS))
    return None if starts == ends else Form.START if starts else Form.END


class Match(NamedTuple):
    column: Column
    step: int | None
    is_understood: bool
    """False when the header goes on with something other than an accepted unit."""
    is_fallback: bool


@lru_cache(maxsize=256)
def _patterns(headers: tuple[str, ...], units: tuple[str, ...]) -> tuple[re.Pattern[str], re.Pattern[str]]:
    return whole(headers), re.compile(rf"(?> (?:{any_of(headers + units)})(?!\S))*")


def match_header(cell: Cell, layout: Layout) -> Match | None:
    text, options = words(cell), []
    if layout.repeated and (turned := _STEP_FIRST.fullmatch(text)):
        text = f"{turned[2]} {turned[1]}"
    for column in layout.columns:
        names, tail = _patterns((column.name, *column.headers, *column.fallback_headers), column.units)
        if name := names.match(text):
            rest, step = text[name.end() :], None
            if column.name in layout.repeated and is_numbered(rest) and (number := _STEP.search(rest)):
                rest, step = rest[: number.start()] + rest[number.end() :], int(number[1])
            is_fallback = name[0] in map(words, column.fallback_headers)
            match = Match(column, step, tail.fullmatch(rest) is not None, is_fallback)
            if match.is_understood or not (is_fallback or _OF_FUEL.match(rest.lstrip())):
                options.append((match.is_understood, name.end(), match))
    return max(options, key=lambda option: option[:2])[2] if options else None
