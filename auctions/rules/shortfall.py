"""What results left uncovered, and the gate in which it can still be bought."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from auctions.rules.outcome import HourResult
from auctions.rules.reigns import Reign
from auctions.rules.steps import HourNeed
from core.rules.trading_time import TradingHour

SHORTEST_GATE = timedelta(minutes=15)
USUAL_GATES = timedelta(hours=1), timedelta(hours=4)
TIME_TO_RESULTS = timedelta(minutes=10)
TIME_TO_DELIVERY = timedelta(minutes=15)
"""Both from closure. An hour that begins before the results has no award, and a timer runs a moment late."""


def uncovered(versions: Sequence[tuple[Reign, Sequence[HourResult]]]) -> list[HourNeed]:
    """Each hour's shortfall in the version that settles it. An hour that none settles is past buying."""
    return sorted(
        HourNeed(hour.date, hour.hour, hour.shortfall_mw)
        for reign, hours in versions
        for hour in hours
        if hour.shortfall_mw and hour.hour in reign.hours_of(hour.date)
    )


def less(need: Iterable[HourNeed], other: Iterable[HourNeed]) -> list[HourNeed]:
    """Hour by hour, where anything is left."""
    return sorted(HourNeed(*hour, volume_mw) for hour, volume_mw in (_summed(need) - _summed(other)).items())


def plus(need: Iterable[HourNeed], other: Iterable[HourNeed]) -> list[HourNeed]:
    return less([*need, *other], ())


def _summed(need: Iterable[HourNeed]) -> Counter[TradingHour]:
    volumes: Counter[TradingHour] = Counter()
    for day, hour, volume_mw in need:
        volumes[TradingHour(day, hour)] += volume_mw
    return volumes


def starts_at(need: HourNeed) -> datetime:
    return TradingHour(need.date, need.hour).starts_at


def last_chance_at(need: HourNeed) -> datetime:
    """The first instant that is too late to announce an auction for the hour."""
    return starts_at(need) - TIME_TO_DELIVERY - SHORTEST_GATE


def usual_closure(first: HourNeed, *, opens_at: datetime, length: timedelta) -> datetime:
    """After about `length`, or sooner where the first hour needs it."""
    length = min(max(length, USUAL_GATES[0]), USUAL_GATES[1])
    return min(opens_at + length, starts_at(first) - TIME_TO_DELIVERY)
