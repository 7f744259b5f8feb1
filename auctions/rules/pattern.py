"""A series' pattern, and the auction that it gives for each period."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from typing import NamedTuple

from auctions.rules.steps import MAX_VOLUME_MW, HourNeed
from auctions.rules.wall_clock import CLOCK_HOURS, clock_hour, instant_at
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.terms import WorkingCalendar
from core.rules.trading_time import DAY, FIRST_DATE, LAST_DATE, Decade, month_later, trading_hours

MOST_DAYS_BEFORE = 40
MOST_MINUTES_TO_RESULTS = 24 * 60


class Rhythm(StrEnum):
    DAY = "day"
    WEEK = "week"
    DECADE = "decade"
    MONTH = "month"

    def last_date(self, day: date) -> date:
        """Of the period that holds the day. A week ends on Sunday."""
        return {
            Rhythm.DAY: day,
            Rhythm.WEEK: day + (6 - day.weekday()) * DAY,
            Rhythm.DECADE: Decade.containing(day).last_date,
            Rhythm.MONTH: month_later(day.replace(day=1)) - DAY,
        }[self]


class Moment(NamedTuple):
    """A time on the wall clock, so many days before a period's first."""

    days_before: int
    time: time

    @property
    def order(self) -> tuple[int, int, int, int]:
        return -self.days_before, self.time.hour, self.time.minute, self.time.second


class Plan(NamedTuple):
    first_date: date
    last_date: date
    drafted_at: datetime
    gate_opens_at: datetime
    gate_closes_at: datetime
    results_at: datetime
    need: list[HourNeed]
    """Empty where the pattern buys nothing on these days."""


@dataclass(frozen=True, kw_only=True)
class Pattern:
    rhythm: Rhythm
    last_date: date | None
    counts_working_days: bool
    drafting: Moment
    opening: Moment
    closing: Moment
    minutes_to_results: int
    working_day_mw: Sequence[int]
    day_off_mw: Sequence[int]
    """Each has the need for the 24 hours of the wall clock. An hour of 0 MW isn't bought."""

    def plan(self, first_date: date, calendar: WorkingCalendar) -> Plan:
        """From this day to the end of its period, so that a change of rhythm leaves no gap."""
        last_date = min(self.rhythm.last_date(first_date), self.last_date or LAST_DATE)
        drafted_at, opens_at, closes_at = (
            self._instant(moment, first_date, calendar)
            for moment in (self.drafting, self.opening, self.closing)
        )
        need = []
        for hour in trading_hours(first_date, last_date):
            volumes = self.working_day_mw if calendar.is_working(hour.date) else self.day_off_mw
            if volume_mw := volumes[clock_hour(hour) - 1]:
                need.append(HourNeed(*hour, volume_mw))
        results_at = closes_at + timedelta(minutes=self.minutes_to_results)
        return Plan(first_date, last_date, drafted_at, opens_at, closes_at, results_at, need)

    def plans(self, first_date: date, calendar: WorkingCalendar) -> Iterator[Plan]:
        while first_date <= (self.last_date or LAST_DATE):
            plan = self.plan(first_date, calendar)
            yield plan
            first_date = plan.last_date + DAY

    def _instant(self, moment: Moment, day: date, calendar: WorkingCalendar) -> datetime:
        for _step in range(moment.days_before):
            day -= DAY
            while self.counts_working_days and not calendar.is_working(day):
                day -= DAY
        return instant_at(day, moment.time)


def is_in_time(gate_opens_at: datetime, gate_closes_at: datetime, *, now: datetime) -> bool:
    """Whether an announcement made now leaves providers at least half of the gate's time."""
    return now <= gate_opens_at + (gate_closes_at - gate_opens_at) / 2


def pattern_faults(pattern: Pattern, *, first_date: date) -> list[Fault]:
    return [
        Fault(code=code, message=message, field=field)
        for field, code, message in (
            *_date_problems(first_date, pattern.last_date),
            *_time_problems(pattern),
            *_need_problems(pattern),
        )
    ]


def _date_problems(first_date: date, last_date: date | None) -> Iterator[tuple[str, str, str]]:
    for field, day in (("first_date", first_date), ("last_date", last_date)):
        if day and not FIRST_DATE <= day <= LAST_DATE:
            yield field, "invalid_date", _("Check the year.")
    if last_date and last_date < first_date:
        yield "last_date", "invalid_date", _("The last day can't come before the first.")


def _time_problems(pattern: Pattern) -> Iterator[tuple[str, str, str]]:
    for name in ("drafting", "opening", "closing"):
        if not 0 <= getattr(pattern, name).days_before <= MOST_DAYS_BEFORE:
            yield f"{name}_days", "out_of_range", _("Give a number from 0 to %s.") % MOST_DAYS_BEFORE
    if not 0 <= pattern.minutes_to_results <= MOST_MINUTES_TO_RESULTS:
        yield "minutes_to_results", "out_of_range", _("Give a number from 0 to %s.") % MOST_MINUTES_TO_RESULTS
    if pattern.drafting.order > pattern.opening.order:
        yield "drafting_time", "out_of_order", _("An auction must be drafted no later than its gate opens.")
    if pattern.closing.order <= pattern.opening.order:
        yield "closing_time", "out_of_order", _("The gate must close after it opens.")
    begun = pattern.closing.time.hour + bool(pattern.closing.time.minute)
    if pattern.closing.days_before == 0 and any(
        [*pattern.working_day_mw[:begun], *pattern.day_off_mw[:begun]]
    ):
        yield "closing_days", "out_of_order", _("Delivery would start before the gate closes.")


def _need_problems(pattern: Pattern) -> Iterator[tuple[str, str, str]]:
    for field in ("working_day_mw", "day_off_mw"):
        volumes = getattr(pattern, field)
        if len(volumes) != CLOCK_HOURS:
            yield field, "not_a_day", _("Give a figure for each of the 24 hours, not %s.") % len(volumes)
        elif not all(0 <= volume <= MAX_VOLUME_MW for volume in volumes):
            message = _("The need must be from 0 to %s MW.") % formats.number(MAX_VOLUME_MW)
            yield field, "invalid_volume_mw", message
    if not any([*pattern.working_day_mw, *pattern.day_off_mw]):
        yield "working_day_mw", "no_need", _("Give a need above 0 MW for at least one hour.")
