"""What a delivery of metering must satisfy, whichever way it came."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import Decade, TradingHour, hours_in, no_such_hour
from settlement.rules.statement import Hour, Readings, decade_text

Days = dict[str, list[int | None]]
"""Readings as stored: for each ISO date, the watt-hours of each trading hour, or None."""


class Reading(NamedTuple):
    unit: str
    date: date
    hour: int
    energy: int
    row: int | None = None
    """In the table that it came from."""


class Change(NamedTuple):
    unit: str
    date: date
    hour: int
    before: int | None
    after: int | None


def collect(
    readings: Iterable[Reading], *, codes: Iterable[str], decade: Decade, now: datetime
) -> tuple[dict[str, dict[Hour, int]], list[Fault]]:
    """The readings by unit, and what is wrong with them."""
    by_unit: dict[str, dict[Hour, int]] = defaultdict(dict)
    known, faults, running = set(codes), [], TradingHour.containing(now)
    for unit, day, hour, energy, row in readings:
        if unit not in known:
            fault = Fault(code="unknown_unit", message=_("This unit is not expected here."))
        elif day not in decade:
            message = _("This hour is outside the decade %s.") % decade_text(decade)
            fault = Fault(code="outside_decade", message=message)
        elif not 1 <= hour <= hours_in(day):
            fault = Fault(code="no_such_hour", message=no_such_hour(day))
        elif (day, hour) >= running:
            fault = Fault(code="hour_not_over", message=_("This hour hasn't ended yet."))
        elif (day, hour) in by_unit[unit]:
            fault = Fault(code="duplicate_hour", message=_("This hour is given twice."))
        else:
            by_unit[unit][day, hour] = energy
            continue
        faults.append(replace(fault, unit=unit, date=day, hour=hour, row=row))
    return dict(by_unit), faults


def wrong_decade(readings: Sequence[Reading], decade: Decade) -> list[Fault]:
    """Another decade's table is one mistake, however many hours it has."""
    days = sorted({reading.date for reading in readings})
    if not days or any(day in decade for day in days):
        return []
    message = _("The readings are for %(given)s, and this decade is %(decade)s.")
    message %= {
        "given": formats.period(days[0], days[-1]),
        "decade": formats.period(decade.first_date, decade.last_date),
    }
    return [Fault(code="outside_decade", message=message)]


def within_decade(readings: Sequence[Reading], decade: Decade) -> list[Reading]:
    """The decade's part of a longer period's table. Stray hours stay, to be refused."""
    counts = Counter((reading.unit, reading.date) for reading in readings)
    has_all_days = {day for _unit, day in counts} >= set(decade.days)
    if has_all_days and all(
        count == hours_in(day) for (_unit, day), count in counts.items() if day not in decade
    ):
        return [reading for reading in readings if reading.date in decade]
    return list(readings)


def changes(before: Mapping[str, Readings], after: Mapping[str, Readings]) -> list[Change]:
    """For the units in `after` that had readings before."""
    return [
        Change(unit, *hour, before[unit].get(hour), after[unit].get(hour))
        for unit in sorted(after.keys() & before.keys())
        for hour in sorted(before[unit].keys() | after[unit].keys())
        if before[unit].get(hour) != after[unit].get(hour)
    ]


def pack(readings: Readings) -> Days:
    days = sorted({day for day, _hour in readings})
    return {
        day.isoformat(): [readings.get((day, hour)) for hour in range(1, hours_in(day) + 1)] for day in days
    }


def unpack(days: Days) -> dict[Hour, int]:
    dated = ((date.fromisoformat(day), energies) for day, energies in days.items())
    return {
        (day, hour): energy
        for day, energies in dated
        for hour, energy in enumerate(energies, 1)
        if energy is not None
    }


def by_hour_and_day(figures: Mapping[Hour, int]) -> tuple[list[date], list[tuple[int, list[int | None]]]]:
    """A table's columns, and its rows: each hour with its figure on each of those days."""
    days, hours = sorted({day for day, _hour in figures}), sorted({hour for _day, hour in figures})
    return days, [(hour, [figures.get((day, hour)) for day in days]) for hour in hours]
