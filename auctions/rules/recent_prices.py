"""The marginal prices of recent days, set against another day's hours by the wall clock."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from core.rules.trading_time import TradingHour


class RecentPrice(NamedTuple):
    latest: int
    latest_date: date
    lowest: int
    highest: int


def recent_prices(
    marginal: Mapping[TradingHour, int], hours: Iterable[TradingHour]
) -> dict[TradingHour, RecentPrice]:
    """For each hour at whose time of day something was bought."""
    by_clock = defaultdict(list)
    for hour, price in sorted(marginal.items()):
        by_clock[hour.clock_span].append((price, hour.date))
    recent = {span: RecentPrice(*days[-1], min(days)[0], max(days)[0]) for span, days in by_clock.items()}
    return {hour: recent[hour.clock_span] for hour in hours if hour.clock_span in recent}
