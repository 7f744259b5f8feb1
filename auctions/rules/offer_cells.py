"""An offer as it is typed: for each hour a row of texts, price and volume in turn."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache
from itertools import cycle, zip_longest
from typing import TypeVar

from auctions.rules.offer_checks import Hour
from auctions.rules.steps import Step
from core.rules.amounts import uah_text
from core.rules.i18n import _, is_ukrainian
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour, hours_in
from core.tables import BadCell, parse_mw, parse_price

Row = TypeVar("Row")
Cells = dict[Hour, list[str]]


def decimal_mark() -> str:
    return "," if is_ukrainian() else "."


def price_text(price: int) -> str:
    """With the reader's decimal mark, so that the reader's Excel takes it for a number."""
    return uah_text(price).replace(".", decimal_mark())


def cells_of(steps: Iterable[Step]) -> Cells:
    written = cache(price_text)
    cells: Cells = {}
    for day, hour, price, volume_mw in steps:
        cells.setdefault((day, hour), []).extend((written(price), str(volume_mw)))
    return cells


def read_cells(cells: Cells) -> tuple[list[Step], list[Fault]]:
    """The steps that can be read, and a fault for each text that can't. No cell says how to read another."""
    steps, faults, read = [], [], cache(_read_step)
    for (day, hour), row in sorted(cells.items()):
        for price, volume in zip_longest(row[::2], row[1::2], fillvalue=""):
            figures, problems = read(price.strip(), volume.strip())
            if figures:
                steps.append(Step(day, hour, *figures))
            faults += [Fault(code=code, message=message, date=day, hour=hour) for code, message in problems]
    return steps, faults


def _read_step(price: str, volume: str) -> tuple[tuple[int, int] | None, list[tuple[str, str]]]:
    figures: list[int | None] = []
    problems = []
    for text, parse in ((price, parse_price), (volume, parse_mw)):
        try:
            figures.append(parse(text) if text else None)
        except BadCell as refusal:
            figures.append(None)
            problems.append((refusal.code, refusal.message))
    kopecks, volume_mw = figures
    if price and not volume:
        problems.append(("empty_cell", _("The step has a price but no volume.")))
    elif volume_mw and not price:
        problems.append(("empty_cell", _("The step has a volume but no price.")))
    return None if kopecks is None or volume_mw is None else (kopecks, volume_mw), problems


def copied_hours(source: Mapping[Hour, Row], days: Sequence[date], onto: Sequence[Hour]) -> dict[Hour, Row]:
    """Day for day, starting over when `days` run out, and hour for hour by the wall clock."""
    source_day = dict(zip(sorted({day for day, _hour in onto}), cycle(days)))
    rows = ((hour, source.get(_same_time(hour, source_day[hour[0]]))) for hour in onto)
    return {hour: row for hour, row in rows if row}


def _same_time(hour: Hour, day: date) -> Hour:
    """Hour 0 where the clock skips that time, and the first where it repeats it."""
    if hours_in(hour[0]) == hours_in(day):
        return day, hour[1]
    span = TradingHour(*hour).clock_span
    numbers = (
        number for number in range(1, hours_in(day) + 1) if TradingHour(day, number).clock_span == span
    )
    return day, next(numbers, 0)
