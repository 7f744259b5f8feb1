"""Kyiv days, their trading hours, and decades."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple, Self
from zoneinfo import ZoneInfo

from core.rules.i18n import _

KYIV = ZoneInfo("Europe/Kyiv")
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)

# Dates outside these are typing errors, and the far ends of `date` overflow in zone arithmetic.
FIRST_DATE = date(2000, 1, 1)
LAST_DATE = date(2099, 12, 31)


def kyiv_date(instant: datetime) -> date:
    return instant.astimezone(KYIV).date()


def is_skipped_or_repeated(wall_time: datetime) -> bool:
    """Whether Kyiv's clocks change over this time, so that it names no instant, or two."""
    earlier, later = (wall_time.replace(tzinfo=KYIV, fold=fold).utcoffset() for fold in (0, 1))
    return earlier != later


def is_repeated(wall_time: datetime) -> bool:
    """Whether Kyiv's clocks show this time twice."""
    first, second = (wall_time.replace(tzinfo=KYIV, fold=fold).astimezone(UTC) for fold in (0, 1))
    return first < second


def day_start(day: date) -> datetime:
    """In UTC, where adding hours is safe across a clock change."""
    return datetime.combine(day, time(), KYIV).astimezone(UTC)


def day_end(day: date) -> datetime:
    """24:00 of the day: the first instant that is no longer in it."""
    return day_start(day + DAY)


@lru_cache(maxsize=4096)
def hours_in(day: date) -> int:
    return (day_end(day) - day_start(day)) // HOUR


def no_such_hour(day: date) -> str:
    """Why an hour that the day doesn't have is refused."""
    if not FIRST_DATE <= day <= LAST_DATE:
        return _("Check the year.")
    return _("This day has trading hours 1 to %s.") % hours_in(day)


def days_from(first: date, last: date) -> list[date]:
    """Both ends included."""
    return [first + offset * DAY for offset in range((last - first).days + 1)]


def month_later(day: date) -> date:
    """The same day of the next month, or the 1st after it where that month is too short."""
    next_month = day.replace(day=monthrange(day.year, day.month)[1]) + DAY
    return next_month + min(day.day - 1, monthrange(next_month.year, next_month.month)[1]) * DAY


class TradingHour(NamedTuple):
    """One hour of a Kyiv day, numbered from 1 to 23, 24 or 25."""

    date: date
    hour: int

    @classmethod
    def containing(cls, instant: datetime) -> Self:
        day = kyiv_date(instant)
        return cls(day, (instant - day_start(day)) // HOUR + 1)

    @property
    def exists(self) -> bool:
        return FIRST_DATE <= self.date <= LAST_DATE and 1 <= self.hour <= hours_in(self.date)

    @property
    def starts_at(self) -> datetime:
        return day_start(self.date) + (self.hour - 1) * HOUR

    @property
    def clock_span(self) -> str:
        """As the wall clock reads when the hour begins; 03:00–04:00 comes twice on the long day."""
        start = self.starts_at.astimezone(KYIV).hour
        return f"{start:02d}:00–{start + 1:02d}:00"


def trading_hours(first: date, last: date) -> list[TradingHour]:
    return [TradingHour(day, hour) for day in days_from(first, last) for hour in range(1, hours_in(day) + 1)]


@dataclass(frozen=True, order=True)
class Decade:
    """Days 1–10, 11–20, or 21 to the month's end."""

    first_date: date

    def __post_init__(self) -> None:
        if self.first_date.day not in (1, 11, 21):
            raise ValueError(f"A decade starts on day 1, 11 or 21, not on {self.first_date}.")

    @classmethod
    def containing(cls, day: date) -> Self:
        return cls(day.replace(day=min((day.day - 1) // 10, 2) * 10 + 1))

    @property
    def last_date(self) -> date:
        first = self.first_date
        return (
            first.replace(day=monthrange(first.year, first.month)[1]) if first.day == 21 else first + 9 * DAY
        )

    @property
    def days(self) -> list[date]:
        return days_from(self.first_date, self.last_date)

    @property
    def hours(self) -> list[TradingHour]:
        return trading_hours(self.first_date, self.last_date)

    def __contains__(self, day: date) -> bool:
        return self.first_date <= day <= self.last_date
