"""What an auction may ask for (1.7)."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from auctions.rules.steps import MAX_VOLUME_MW, HourNeed
from core.rules import formats
from core.rules.editions import Edition
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour, hours_in, month_later, no_such_hour


def need_faults(need: Sequence[HourNeed], edition: Edition) -> list[Fault]:
    faults = []
    times_listed = Counter((day, hour) for day, hour, _volume in need)
    for day, hour, volume in need:
        problem = None
        if not TradingHour(day, hour).exists:
            problem = "no_such_hour", no_such_hour(day)
        elif times_listed.pop((day, hour), 1) > 1:
            problem = "repeated_hour", _("This hour is listed more than once.")
        elif not 0 <= volume <= MAX_VOLUME_MW:
            problem = (
                "invalid_volume_mw",
                _("The need must be from 0 to %s MW.") % formats.number(MAX_VOLUME_MW),
            )
        if problem:
            faults.append(Fault(code=problem[0], message=problem[1], field="need", date=day, hour=hour))
    if need and not faults and max(need).date >= month_later(min(need).date):
        message = _(
            "An auction buys for one calendar month at most, and this need runs from %(first)s to %(last)s."
        )
        message %= {"first": formats.day(min(need).date), "last": formats.day(max(need).date)}
        faults.append(
            Fault(code="period_too_long", message=message, field="need", clause=edition.clauses.period)
        )
    return faults


def by_day(need: Sequence[HourNeed]) -> dict[date, list[int | None]]:
    """A volume for each trading hour of each day, with None for an hour that isn't listed."""
    days: dict[date, list[int | None]] = {}
    for day, hour, volume in sorted(need):
        days.setdefault(day, [None] * hours_in(day))[hour - 1] = volume
    return days


def moved(need: Sequence[HourNeed], *, first_date: date) -> list[HourNeed]:
    """An earlier need from a new first day. Hours keep their place on the wall clock across a clock change."""
    shift = first_date - min(need).date
    by_clock = {(day + shift, TradingHour(day, hour).clock_span): volume for day, hour, volume in need}
    days = sorted(day for day in {day for day, _span in by_clock} if day < month_later(first_date))
    hours = [TradingHour(day, hour) for day in days for hour in range(1, hours_in(day) + 1)]
    return [
        HourNeed(*hour, by_clock[key]) for hour in hours if (key := (hour.date, hour.clock_span)) in by_clock
    ]
