"""How long each legal term is, and when one ends on the working-day calendar (Civil Code 253–255)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cache
from typing import Protocol

from core.rules.trading_time import DAY, day_end

MARTIAL_LAW_DATE = date(2022, 3, 24)


class Length(Protocol):
    """A `Span`, or a length that no clause gives and the operator sets."""

    @property
    def days(self) -> int: ...

    @property
    def working(self) -> bool: ...

    @property
    def clause(self) -> str | None: ...


@dataclass(frozen=True)
class Span:
    days: int
    working: bool
    clause: str


# All three editions give the same lengths under the same clause numbers.
APPLICATION_REVIEW = Span(3, working=True, clause="2.3")
APPLICATION_MENDING = Span(5, working=True, clause="2.3")
REGISTER_ENTRY = Span(10, working=True, clause="2.4")
CHANGE_REPORT = Span(3, working=True, clause="2.5")
APPEAL = Span(1, working=True, clause="6.1")
APPEAL_ANSWER = Span(2, working=True, clause="6.3")
APPEAL_CLOSING = Span(1, working=True, clause="6.4")
METERING = Span(5, working=False, clause="7.2")
ACT_SUBMISSION = Span(5, working=False, clause="8.1")
ACT_REVIEW = Span(5, working=True, clause="8.2")
ACT_INFORMATION = Span(3, working=True, clause="8.2")
PAYMENT = Span(5, working=True, clause="8.3")

NEXT_WORKING_DAY = Span(1, working=True, clause="")
"""What is left of a term that couldn't be met at its end, from the day on which it can be again."""

PROCEDURE_OUTLIVES_MARTIAL_LAW = timedelta(days=30)
"""Clause 1.2."""


@cache
def _public_holidays(year: int) -> frozenset[date]:
    import holidays  # slow to load, and unneeded while martial law lasts

    # From 2023 the library files Ukraine's holidays under "workday".
    return frozenset(holidays.country_holidays("UA", years=year, categories=("public", "workday")))


@dataclass(frozen=True)
class WorkingCalendar:
    exceptions: Mapping[date, bool] = field(default_factory=dict)
    """The operator's own days: True for a working day, False for a day off."""
    holidays_resume_date: date | None = None

    def is_working(self, day: date) -> bool:
        if day in self.exceptions:
            return self.exceptions[day]
        if day.weekday() >= 5:
            return False
        resumed = self.holidays_resume_date is not None and day >= self.holidays_resume_date
        return (day >= MARTIAL_LAW_DATE and not resumed) or day not in _public_holidays(day.year)

    def due_at(self, event_date: date, span: Length) -> datetime:
        """The first instant that is too late. Counting starts the day after the event."""
        if not span.working:
            return day_end(self._working_day_from(event_date + span.days * DAY))
        day = event_date
        for _ in range(span.days):
            day = self._working_day_from(day + DAY)
        return day_end(day)

    def _working_day_from(self, day: date) -> date:
        while not self.is_working(day):
            day += DAY
        return day
