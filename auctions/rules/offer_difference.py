"""How one offer differs from another, and a month of hours folded into the few lines that a person reads."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import NamedTuple, TypeVar

from auctions.rules.offer_checks import Hour
from auctions.rules.steps import Step
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import DAY, TradingHour, hours_in

Value = TypeVar("Value")
Ladder = tuple[tuple[int, int], ...]
"""One hour's steps as (kopecks, MW), cheapest first."""


class Change(NamedTuple):
    before: Ladder
    after: Ladder


class Span(NamedTuple):
    """The same hours of days in a row, which all have as many hours. Both ends are included."""

    first_date: date
    last_date: date
    first_hour: int
    last_hour: int

    @property
    def days(self) -> str:
        return " – ".join(map(formats.day, sorted({self.first_date, self.last_date})))

    @property
    def hours(self) -> str:
        return "–".join(map(str, sorted({self.first_hour, self.last_hour})))

    @property
    def clock(self) -> str:
        first, last = (TradingHour(self.first_date, hour).clock_span for hour in self[2:])
        return f"{first[:5]}–{last[-5:]}"

    def __str__(self) -> str:
        pattern = _("hour %s") if self.first_hour == self.last_hour else _("hours %s")
        return f"{self.days}, {pattern % self.hours}"


class FoldedFault(NamedTuple):
    text: str
    first: Fault


def ladders(steps: Iterable[Step]) -> dict[Hour, Ladder]:
    by_hour = groupby(sorted(steps), lambda step: (step.date, step.hour))
    return {hour: tuple((step.price, step.volume_mw) for step in own) for hour, own in by_hour}


def difference(before: Iterable[Step], after: Iterable[Step]) -> dict[Hour, Change]:
    """The hours that differ, in time order."""
    old, new = ladders(before), ladders(after)
    changes = {hour: Change(old.get(hour, ()), new.get(hour, ())) for hour in sorted(old.keys() | new.keys())}
    return {hour: change for hour, change in changes.items() if change.before != change.after}


def spans(values: Mapping[Hour, Value]) -> list[tuple[Span, Value]]:
    """Equal hours in a row make one line, and equal days in a row share their lines."""
    blocks: list[tuple[date, date, list[tuple[int, int, Value]]]] = []
    for day, hours in groupby(sorted(values), lambda hour: hour[0]):
        runs: list[tuple[int, int, Value]] = []
        for _day, hour in hours:
            goes_on = runs and runs[-1][1:] == (hour - 1, values[day, hour])
            runs.append((runs.pop()[0] if goes_on else hour, hour, values[day, hour]))
        repeats = blocks and blocks[-1][1:] == (day - DAY, runs) and hours_in(day - DAY) == hours_in(day)
        blocks.append((blocks.pop()[0] if repeats else day, day, runs))
    return [
        (Span(first, last, start, end), value) for first, last, runs in blocks for start, end, value in runs
    ]


def folded(faults: Iterable[Fault]) -> list[FoldedFault]:
    """Every fault, with those that differ only in their hour said once for each span."""
    alike: dict[Fault, dict[Hour, None]] = defaultdict(dict)
    for fault in faults:
        if fault.date and fault.hour:
            alike[replace(fault, date=None, hour=None)][fault.date, fault.hour] = None
        else:
            alike[fault] = {}
    lines = [FoldedFault(str(fault), fault) for fault, hours in alike.items() if not hours]
    hourly = [
        (fault.unit or "", span, fault) for fault, hours in alike.items() for span, _none in spans(hours)
    ]
    for unit, span, fault in sorted(hourly, key=lambda line: line[:2]):
        text = f"{unit}, {span}: {replace(fault, unit=None)}"
        lines.append(FoldedFault(text, replace(fault, date=span.first_date, hour=span.first_hour)))
    return lines
