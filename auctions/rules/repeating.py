"""An auction's need, times and title, carried to another period."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from itertools import cycle

from auctions.rules.pattern import Rhythm
from auctions.rules.steps import HourNeed
from auctions.rules.wall_clock import clock_hour, instant_at
from core.rules.trading_time import DAY, KYIV, TradingHour, days_from, hours_in, month_later, trading_hours

Period = tuple[date, date]
_SKIPPED_IN_SPRING = 4


def like_period(source: Period, *, first_date: date) -> Period:
    """A whole month or decade is repeated as a whole one, and anything else day for day."""

    def is_start(rhythm: Rhythm, day: date) -> bool:
        return rhythm.last_date(day - DAY) == day - DAY

    for rhythm in (Rhythm.MONTH, Rhythm.DECADE):
        is_whole = is_start(rhythm, source[0]) and rhythm.last_date(source[0]) == source[1]
        if is_whole and is_start(rhythm, first_date):
            return first_date, rhythm.last_date(first_date)
    return first_date, min(first_date + (source[1] - source[0]), month_later(first_date) - DAY)


def repeated_need(need: Sequence[HourNeed], period: Period) -> list[HourNeed]:
    """Day for day, starting over when the days run out, and hour for hour by the wall clock."""
    volumes = {(day, clock_hour(TradingHour(day, hour))): mw for day, hour, mw in sorted(need, reverse=True)}
    source_day = dict(zip(days_from(*period), cycle(days_from(min(need).date, max(need).date))))
    repeated = []
    for hour in trading_hours(*period):
        day, number = source_day[hour.date], clock_hour(hour)
        if number == _SKIPPED_IN_SPRING and hours_in(day) == 23:
            number -= 1
        if (day, number) in volumes:
            repeated.append(HourNeed(*hour, volumes[day, number]))
    return repeated


def shifted(instant: datetime, days: timedelta) -> datetime:
    local = instant.astimezone(KYIV)
    return instant_at(local.date() + days, local.time())


def period_in_title(period: Period) -> str:
    """A title is stored, so it reads the same in both languages."""
    return " – ".join(f"{day:%d.%m.%Y}" for day in sorted(set(period)))
