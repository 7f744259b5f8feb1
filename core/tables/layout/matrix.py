"""Tables whose header holds values: hours, days or units across, and one figure in the cells."""

from collections.abc import Mapping
from typing import NamedTuple

from core.tables.cells import Cell, accepts, plain
from core.tables.files.grid import Grid
from core.tables.layout.columns import DATE, HOUR, UNIT, Column, Layout
from core.tables.layout.wording import whole
from core.tables.texts import Codes, words

_NAMES_DAYS = whole("дата дати число день дні доба date day days")
_NAMES_HOURS = whole("година години год час період hour hours time")


class Across(NamedTuple):
    name: str
    labels: list[int]
    """Where its values stand."""


def find_across(cells: Mapping[int, Cell], named: set[str], layout: Layout) -> Across | None:
    """`named` has the columns that the header names in words."""
    if DATE.name not in layout or HOUR.name not in layout:
        return None
    days = [at for at, cell in cells.items() if accepts(DATE.parse, cell)]
    hours = [at for at, cell in cells.items() if accepts(layout[HOUR.name].parse, cell)]
    if days and hours:
        return None  # a row of data
    if not days and layout.period and (numbers := _day_numbers(cells)):
        days = numbers
    across = Across(DATE.name, days) if days else Across(HOUR.name, hours)
    if not across.labels:
        return _units_across(cells, named, layout)
    first = across.labels[0]
    return across if first and 2 * len(across.labels) >= sum(at >= first for at in cells) else None


def _day_numbers(cells: Mapping[int, Cell]) -> list[int]:
    """Numbers across are days where the corner names the hours, and they aren't just a day's hours."""
    numbers = {at: int(plain(cell)) for at, cell in cells.items() if plain(cell).isdecimal()}
    corner = " ".join(words(cell) for at, cell in cells.items() if at < min(numbers, default=0))
    are_hours = set(range(1, 24)) <= set(numbers.values()) <= set(range(26))
    return list(numbers) if _NAMES_HOURS.search(corner) and not are_hours else []


def _units_across(cells: Mapping[int, Cell], named: set[str], layout: Layout) -> Across | None:
    codes = layout[UNIT.name].parse if UNIT.name in layout else None
    if not isinstance(codes, Codes) or not named >= {DATE.name, HOUR.name}:
        return None
    labels = [at for at, cell in cells.items() if accepts(codes, cell)]
    return Across(UNIT.name, labels) if labels else None


def stub_of(grid: Grid, last_row: int, cells: Mapping[int, Cell], across: Across, down: Column) -> int | None:
    """The column of days, or of hours, that has no header of its own."""
    first_row = next(filter(None, map(grid.row, range(last_row + 1, len(grid.ids)))), {})
    stubs = [
        at
        for at, cell in first_row.items()
        if at < across.labels[0]
        and accepts(down.parse, cell)
        # A bare number is a day only under a header that says so.
        and (
            down.name == HOUR.name
            or accepts(DATE.parse, cell)
            or _NAMES_DAYS.search(words(cells.get(at, "")))
        )
    ]
    return stubs[0] if len(stubs) == 1 else None
