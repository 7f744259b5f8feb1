"""What stops a calculation, named by party, date and hour."""

from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache, partial

from balancing.rules.statement import Hourly, Period
from core.rules import formats
from core.rules.amounts import WH_PER_MWH
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour, trading_hours

# Ukraine's whole load has stayed under a third of this, so a larger figure is in another unit.
LARGEST_HOUR_MWH = 100_000


@lru_cache(maxsize=32)
def hours_of(period: Period) -> frozenset[TradingHour]:
    return frozenset(trading_hours(*period))


def _at(
    hours: Iterable[TradingHour], code: str, message: str, party: str, unit: str | None
) -> Iterator[Fault]:
    fault = partial(Fault, code=code, message=message, party=party, unit=unit)
    return (fault(date=day, hour=hour) for day, hour in sorted(hours))


def gaps(
    given: Collection[TradingHour], period: Period, message: str, *, party: str, unit: str | None = None
) -> Iterator[Fault]:
    return _at(hours_of(period).difference(given), "missing_hour", message, party, unit)


def strays(given: Collection[TradingHour], period: Period, *, party: str) -> Iterator[Fault]:
    message = _("This hour is outside the period %s.") % formats.period(*period)
    return _at(set(given) - hours_of(period), "outside_period", message, party, None)


def wrong_units(energy: Hourly, *, party: str, unit: str | None = None) -> Iterator[Fault]:
    largest = LARGEST_HOUR_MWH * WH_PER_MWH
    if energy and max(map(abs, energy.values())) > largest:
        message = _("This is more than %s MWh in an hour. Check that it is not in kWh.")
        hours = [hour for hour, watt_hours in energy.items() if abs(watt_hours) > largest]
        yield from _at(hours, "wrong_unit", message % formats.number(LARGEST_HOUR_MWH), party, unit)
