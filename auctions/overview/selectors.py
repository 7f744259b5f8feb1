"""The market over time, for exactly the days of a scope. Only auctions whose prices are public are in it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple
from uuid import UUID

from django.db.models import Max, Q, Sum

from auctions.details.models import Auction
from auctions.overview import cost_prices
from auctions.overview.models import MarketDay, sums_of
from auctions.overview.scope import By, Scope
from auctions.rules.competition import percent
from auctions.rules.outcome import weighted_price
from core.rules.trading_time import Decade, TradingHour

_SUMS = ("need_mwh", "offered_mwh", "accepted_mwh", "value", "hours", "indispensable_hours")


@dataclass
class Period:
    """A day, a month, or the whole scope. An hour that two auctions buy for counts in each."""

    first_date: date
    last_date: date
    need_mwh: int = 0
    offered_mwh: int = 0
    accepted_mwh: int = 0
    value: int = 0
    hours: int = 0
    indispensable_hours: int = 0
    highest_price: int | None = None
    gas: list[tuple[date, int, int]] = field(default_factory=list)
    """The decade, MW·h and value of awards on gas that a cost price limits."""

    @property
    def shortfall_mwh(self) -> int:
        return self.need_mwh - self.accepted_mwh

    @property
    def weighted_price(self) -> int | None:
        return weighted_price(self.value, self.accepted_mwh)

    @property
    def offered_percent(self) -> str | None:
        """Of the need."""
        return percent(self.offered_mwh, self.need_mwh)


class History(NamedTuple):
    whole: Period
    periods: list[Period]
    """Earliest first, and only those with an auction."""


def history(scope: Scope) -> History:
    rows = (
        MarketDay.objects.filter(scope.rows)
        .values_list("date" if scope.by == By.DAY else "decade")
        .annotate(Max("highest_price"), Sum("gas_mwh"), Sum("gas_value"), *sums_of(_SUMS))
    )
    whole = Period(scope.first_date, scope.last_date)
    periods: dict[date, Period] = {}
    for day, highest, gas_mwh, gas_value, *sums in sorted(rows):
        start = scope.start_of(day)
        for period in (whole, periods.setdefault(start, Period(start, scope.end_of(day)))):
            for name, figure in zip(_SUMS, sums, strict=True):
                setattr(period, name, getattr(period, name) + int(figure))
            if highest is not None:
                period.highest_price = max(period.highest_price or 0, highest)
            if gas_mwh:
                period.gas.append((Decade.containing(day).first_date, int(gas_mwh), int(gas_value)))
    return History(whole, list(periods.values()))


class AgainstCost(NamedTuple):
    """Both are weighted by the same awards: those on gas, in decades whose ceiling is known."""

    gas_price: int | None
    cost_ceiling: int | None


def against_cost(periods: list[Period]) -> list[AgainstCost]:
    known = cost_prices.ceilings({decade for period in periods for decade, _mwh, _value in period.gas})

    def compare(period: Period) -> AgainstCost:
        rows = [(mwh, value, mwh * known[decade]) for decade, mwh, value in period.gas if decade in known]
        mwh, value, cost = (sum(row[place] for row in rows) for place in range(3))
        return AgainstCost(weighted_price(value, mwh), weighted_price(cost, mwh))

    return list(map(compare, periods))


class MarketHour(NamedTuple):
    auction_id: UUID
    auction: str
    cross_section_name: str | None
    date: date
    hour: int
    version: int | None
    need_mw: int
    repeated_mw: int
    """The part of the need that an earlier auction left uncovered."""
    offered_mw: int
    accepted_mw: int
    marginal_price: int | None
    weighted_price: int | None
    value: int
    bidders: int
    hhi: int | None
    indispensable_providers: int


def market_hours(scope: Scope) -> Iterator[MarketHour]:
    """By day, then auction, then hour."""
    days = MarketDay.objects.filter(scope.rows).order_by("date", "auction__number")
    columns = ("auction", "auction__number", "cross_section__name", "date", "hourly")
    for *place, hourly in days.values_list(*columns):
        for hour in hourly:
            yield MarketHour(*place, *hour)


def marginal_prices(scope: Scope) -> dict[tuple[date, int], int]:
    """For each hour with an award, the dearest step that any auction accepted."""
    prices: dict[tuple[date, int], int] = defaultdict(int)
    for hour in market_hours(scope):
        if hour.marginal_price is not None:
            prices[hour.date, hour.hour] = max(prices[hour.date, hour.hour], hour.marginal_price)
    return dict(prices)


def recent_marginal_prices(auction: Auction, *, days: int) -> dict[TradingHour, int]:
    """Of other auctions in the same place, for the latest days with an award up to this one's last."""
    place, last_date = Q(cross_section=auction.cross_section_id) & ~Q(auction=auction), auction.period[1]
    bought = MarketDay.objects.filter(place, date__lte=last_date, accepted_mwh__gt=0)
    dates = list(bought.order_by("-date").values_list("date", flat=True).distinct()[:days])
    prices = marginal_prices(Scope(dates[-1], dates[0], place=place)) if dates else {}
    return {TradingHour(*hour): price for hour, price in prices.items()}
