"""Times that people give by the wall clock, and that must hold on the days when it changes."""

from datetime import UTC, date, datetime, time

from core.rules.trading_time import KYIV, TradingHour

CLOCK_HOURS = 24


def clock_hour(hour: TradingHour) -> int:
    """From 1 to 24, as the hour is numbered on an ordinary day. Spring has no 4, and autumn has two."""
    return hour.starts_at.astimezone(KYIV).hour + 1


def instant_at(day: date, wall_time: time) -> datetime:
    """A time that the clocks repeat is its first coming. One that they skip is the instant of the change."""
    instant = datetime.combine(day, wall_time.replace(fold=0), KYIV).astimezone(UTC)
    if instant.astimezone(KYIV).hour != wall_time.hour:
        return instant.replace(minute=0, second=0, microsecond=0)
    return instant
