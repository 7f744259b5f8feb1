"""Spans of time, and the metering periods that they touch. All of it is in UTC, where no clock changes."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from core.rules import formats
from core.rules.trading_time import kyiv_date

MINUTE = timedelta(minutes=1)
MINUTES_PER_HOUR = 60
_SOME_HOUR = datetime(2000, 1, 1, tzinfo=UTC)


def period_start(instant: datetime, period_minutes: int) -> datetime:
    """Periods divide the hour, and Kyiv's hours start with UTC's."""
    instant = instant.astimezone(UTC)
    return instant - (instant - _SOME_HOUR) % (period_minutes * MINUTE)


@dataclass(frozen=True, order=True)
class Span:
    """It excludes its end."""

    starts_at: datetime
    ends_at: datetime

    def __post_init__(self) -> None:
        # Python subtracts and compares two Kyiv times by the wall clock, which is an hour out across a change.
        for name in ("starts_at", "ends_at"):
            object.__setattr__(self, name, getattr(self, name).astimezone(UTC))

    @property
    def text(self) -> str:
        """In Kyiv time, with one day named once."""
        start, end = formats.exact_clock(self.starts_at), formats.exact_clock(self.ends_at)
        day = formats.day(kyiv_date(self.starts_at))
        return f"{start}–{end.removeprefix(day).strip()}" if end.startswith(day) else f"{start} – {end}"

    @property
    def minutes(self) -> int:
        return (self.ends_at - self.starts_at) // MINUTE

    def minutes_in(self, other: "Span") -> int:
        return max((min(self.ends_at, other.ends_at) - max(self.starts_at, other.starts_at)) // MINUTE, 0)

    def periods(self, period_minutes: int) -> list[datetime]:
        """The starts of those that it touches."""
        first, length = period_start(self.starts_at, period_minutes), period_minutes * MINUTE
        return [first + index * length for index in range(self.period_count(period_minutes))]

    def period_count(self, period_minutes: int) -> int:
        return -((period_start(self.starts_at, period_minutes) - self.ends_at) // (period_minutes * MINUTE))

    def period_before(self, period_minutes: int) -> datetime:
        """The start of the last whole one that ends by its start."""
        return period_start(self.starts_at, period_minutes) - period_minutes * MINUTE
