"""Days by trading hours, coloured by a figure or by a kind. Show one with `{% heat_map map %}`.

Figures are written in the language of the moment, so build a PDF's map in Ukrainian. The PDF links `css/heat-map.css`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import ceil
from typing import Any, Literal, NamedTuple

from django_stubs_ext import StrOrPromise

from core.rules import formats
from core.rules.trading_time import hours_in

Figure = int | Decimal
SHADES = 7
SHADES_EACH_WAY = 3


class Mark(NamedTuple):
    """Something more about an hour, such as "not final", drawn over its colour and named in the legend."""

    label: StrOrPromise
    shape: Literal["corner", "hatch", "frame"] = "corner"


class Cell(NamedTuple):
    value: Any
    """A figure, or a key of `Categories`. None leaves the hour blank."""
    url: str = ""
    mark: Mark | None = None


class Paint(NamedTuple):
    """How a value looks, in a cell or in the legend."""

    colour: str
    text: str = ""
    """In full, for the tooltip and the legend."""
    brief: str = ""
    """What fits in a cell."""


Painter = tuple[Callable[[Any], Paint], list[Paint]]


@dataclass(frozen=True)
class _Figures:
    write: Callable[[Any], str] = formats.number
    brief: Callable[[Any], str] | None = None
    """For figures of more than five characters, such as prices with their kopecks."""

    def _paint(self, colour: str, value: Figure) -> Paint:
        text = self.write(value)
        return Paint(colour, text, self.brief(value) if self.brief else text)


@dataclass(frozen=True)
class Sequential(_Figures):
    """Darker for more, in equal steps. Give `low` and `high` where several maps must compare."""

    hue: Literal["teal", "amber"] = "teal"
    low: Figure | None = None
    high: Figure | None = None

    def fit(self, values: Sequence[Figure]) -> Painter:
        low = min(values) if self.low is None else self.low
        high = max(values) if self.high is None else self.high

        def paint(value: Figure) -> Paint:
            if high > low:
                shade = min(max(int((value - low) * SHADES // (high - low)), 0), SHADES - 1)
            else:
                shade = SHADES // 2 if value else 0
            return self._paint(f"{self.hue}-{shade}", value)

        if high <= low:
            return paint, [paint(low)]
        between = [Paint(f"{self.hue}-{shade}") for shade in range(1, SHADES - 1)]
        return paint, [paint(low), *between, paint(high)]


@dataclass(frozen=True)
class Diverging(_Figures):
    """Amber below zero and teal above it, equally dark at equal distances. Only zero itself is neutral."""

    def fit(self, values: Sequence[Figure]) -> Painter:
        reach = max(max(values), -min(values))

        def colour(step: int) -> str:
            return f"{'teal' if step > 0 else 'amber'}-{2 * abs(step) - 1}" if step else "grey"

        def paint(value: Figure) -> Paint:
            step = ceil(max(value, -value) * SHADES_EACH_WAY / reach) if value else 0
            return self._paint(colour(step if value > 0 else -step), value)

        if not reach:
            return paint, [paint(0)]
        between = [Paint(colour(step)) for step in range(1 - SHADES_EACH_WAY, SHADES_EACH_WAY)]
        return paint, [paint(-reach), *between, paint(reach)]


class Category(NamedTuple):
    label: StrOrPromise
    colour: Literal["green", "yellow", "red", "blue", "grey"]
    sign: str
    """One character, such as ✓ or ×, so that colour is not the only difference."""


@dataclass(frozen=True)
class Categories:
    kinds: Mapping[Any, Category]

    def fit(self, values: Sequence[Any]) -> Painter:
        paints = {key: Paint(kind.colour, str(kind.label), kind.sign) for key, kind in self.kinds.items()}
        return paints.__getitem__, list(paints.values())


class Square(NamedTuple):
    """A cell as the template writes it. A month has 744, so nothing is left to work out there."""

    classes: str
    brief: str
    url: str
    tooltip: str
    unseen: str
    """What a screen reader needs besides `brief`."""


class Day(NamedTuple):
    date: date
    url: str
    squares: list[Square]
    """One for each of the map's hours, also those that this day doesn't have."""


class HeatMap(NamedTuple):
    title: StrOrPromise
    hours: range
    days: list[Day]
    legend: list[Paint]
    marks: list[Mark]
    kind: Literal["signs", "short", "long"]
    """What its cells hold, which decides the width from which they are written out."""


def heat_map(
    title: StrOrPromise,
    cells: Mapping[Any, Cell],
    scale: Sequential | Diverging | Categories,
    *,
    days: Iterable[date] | None = None,
    day_url: Callable[[date], str] | None = None,
) -> HeatMap:
    """`cells` are by `TradingHour` or `(date, hour)`. Name the unit in `title`. `days` adds those with no cell."""
    values = list({cell.value for cell in cells.values()} - {None})
    paint, legend = scale.fit(values) if values else (None, [])
    paints = {value: paint(value) for value in values} if paint else {}
    dates = sorted({day for day, _hour in cells}.union(days or ()))
    hours = range(1, max([24, *map(hours_in, dates)]) + 1)

    def square(day: date, hour: int) -> Square:
        if hour > hours_in(day):
            return Square("heat-absent", "", "", "", "")
        cell = cells.get((day, hour), Cell(None))
        return _square(cell, paints.get(cell.value, Paint("blank")), is_sign=isinstance(scale, Categories))

    rows = [Day(day, day_url(day) if day_url else "", [square(day, hour) for hour in hours]) for day in dates]
    marks = list(dict.fromkeys(cell.mark for cell in cells.values() if cell.mark))
    if isinstance(scale, Categories):
        return HeatMap(title, hours, rows, legend, marks, "signs")
    is_short = all(len(each.brief) <= 3 for each in paints.values())
    return HeatMap(title, hours, rows, legend, marks, "short" if is_short else "long")


def _square(cell: Cell, paint: Paint, *, is_sign: bool) -> Square:
    classes, marked = f"heat-{paint.colour}", ""
    if cell.mark:
        classes, marked = f"{classes} heat-{cell.mark.shape}", str(cell.mark.label)
    tooltip = " · ".join(filter(None, [paint.text, marked]))
    # A link needs something to be called by.
    brief = paint.brief or ("–" if cell.url else "")
    return Square(classes, brief, cell.url, tooltip, tooltip if is_sign else marked)
