"""The awards of all auctions added up by unit, day and hour."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from core.rules.trading_time import TradingHour, hours_in

SEALED = ""
"""Stands for the unit where an edition has disclosed only hourly totals."""


class Award(NamedTuple):
    """What one unit holds on one day in one auction. MW are by hour."""

    unit: str
    date: date
    auction_number: str
    is_final: bool
    won_mw: Mapping[int, int]
    excess_mw: Mapping[int, int]


class Slot(NamedTuple):
    """One unit's hour."""

    awarded_mw: int = 0
    first_mw: int = 0
    """By the results as they were first published."""
    expected_mw: int = 0
    """Once the corrections that are published become final."""
    excess_mw: int = 0
    """Won besides, but beyond what the plant had left, and so neither due nor paid."""
    is_final: bool = True

    @property
    def is_corrected(self) -> bool:
        return self.first_mw != self.awarded_mw

    @property
    def is_changing(self) -> bool:
        return self.expected_mw != self.awarded_mw

    @property
    def has_remark(self) -> bool:
        return self.is_corrected or self.is_changing or bool(self.excess_mw)

    @property
    def is_empty(self) -> bool:
        return not (self.awarded_mw or self.has_remark)


class Run(NamedTuple):
    """Like hours in a row."""

    first: TradingHour
    last: TradingHour
    slot: Slot

    @property
    def hours(self) -> str:
        return "–".join(map(str, sorted({self.first.hour, self.last.hour})))

    @property
    def clock_span(self) -> str:
        return f"{self.first.clock_span[:5]}–{self.last.clock_span[-5:]}"


class Line(NamedTuple):
    """One unit's day."""

    unit: str
    date: date
    slots: Sequence[Slot]
    """One for each trading hour of the day."""
    auction_numbers: Sequence[str] = ()

    @property
    def awarded_mwh(self) -> int:
        return sum(slot.awarded_mw for slot in self.slots)

    @property
    def runs(self) -> list[Run]:
        """Without the empty hours."""
        runs, hour = [], 1
        for slot, like in groupby(self.slots):
            first, hour = hour, hour + len(list(like))
            if not slot.is_empty:
                runs.append(Run(TradingHour(self.date, first), TradingHour(self.date, hour - 1), slot))
        return runs


def add_up(standing: Iterable[Award], *, first: Iterable[Award], expected: Iterable[Award]) -> list[Line]:
    """By day and unit. A day has a line if any of the three outlooks gives the unit something."""
    days: dict[tuple[date, str], tuple[list[Award], ...]] = defaultdict(lambda: ([], [], []))
    for at, outlook in enumerate((standing, first, expected)):
        for award in outlook:
            days[award.date, award.unit][at].append(award)
    lines = (_line(unit, day, *outlooks) for (day, unit), outlooks in sorted(days.items()))
    return [line for line in lines if not all(slot.is_empty for slot in line.slots)]


def _line(unit: str, day: date, standing: list[Award], first: list[Award], expected: list[Award]) -> Line:
    def by_hour(volumes: Iterable[Mapping[int, int]]) -> list[int]:
        totals = [0] * hours_in(day)
        for each in volumes:
            for hour, mw in each.items():
                totals[hour - 1] += mw
        return totals

    every = [*standing, *first, *expected]
    columns = (
        *(by_hour(award.won_mw for award in outlook) for outlook in (standing, first, expected)),
        by_hour(award.excess_mw for award in standing),
        by_hour(award.won_mw for award in every if not award.is_final),
    )
    slots = [
        Slot(awarded, at_first, to_come, excess, is_final=not appealable and to_come == awarded)
        for awarded, at_first, to_come, excess, appealable in zip(*columns, strict=True)
    ]
    return Line(unit, day, slots, sorted({award.auction_number for award in every}))


def total(lines: Sequence[Line]) -> list[Slot]:
    """Of one day's lines, hour by hour."""
    return [
        Slot(
            awarded_mw=sum(awarded),
            first_mw=sum(first),
            expected_mw=sum(expected),
            excess_mw=sum(excess),
            is_final=all(final),
        )
        for hour in zip(*(line.slots for line in lines), strict=True)
        for awarded, first, expected, excess, final in [zip(*hour, strict=True)]
    ]
