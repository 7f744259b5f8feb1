"""What a trader weighs an offer against: recent marginal prices, the MW already sold, and the cost price."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cached_property
from typing import NamedTuple

from auctions.awards.binding import latest_published_results
from auctions.awards.models import UnitDay
from auctions.offers.entry.desk import Desk
from auctions.rules.recent_prices import RecentPrice, recent_prices
from auctions.schedule.selectors import Schedule
from core.rules.plant import Fuel
from core.rules.trading_time import TradingHour

RECENT_DAYS = 7
# Enough for each of those days to have had several auctions.
_RECENT_AUCTIONS = 4 * RECENT_DAYS


class CostPrice(NamedTuple):
    unit: str
    fuel: Fuel
    price: int
    """Whole kopecks for one MW in one hour, without VAT: the most that would be paid."""
    reported_date: date
    """The first day of the decade whose fuel figures it rests on."""


_cost_price_sources: list[Callable[..., Iterable[CostPrice]]] = []


def on_cost_prices(source: Callable[..., Iterable[CostPrice]]) -> None:
    """At start-up: `source(fuels_by_unit_id, *, rules, first_date, now)` estimates them for that delivery."""
    _cost_price_sources.append(source)


class Context:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._auction = desk, desk.auction
        self.hours = [TradingHour(need.date, need.hour) for need in desk.auction.need]

    @cached_property
    def recent(self) -> dict[TradingHour, RecentPrice]:
        """From the latest delivery days with public prices in the same zone or cross-section, up to this auction's last."""
        last_date = self._auction.period[1]
        results = (
            latest_published_results()
            .filter(disclosure__accepted_mw__gt=0, auction__cross_section=self._auction.cross_section_id)
            .filter(auction__first_date__lte=last_date)
            .exclude(auction=self._auction)
            .order_by("-auction__last_date")
            .values_list("pk", flat=True)
        )[:_RECENT_AUCTIONS]
        won = UnitDay.objects.filter(result__in=list(results), date__lte=last_date, accepted_mw__gt=0)
        days = list(won.order_by("-date").values_list("date", flat=True).distinct()[:RECENT_DAYS])
        marginal: dict[TradingHour, int] = {}
        for day, awards in won.filter(date__in=days).values_list("date", "awards"):
            for number, price, _accepted_mw in awards:
                hour = TradingHour(day, number)
                marginal[hour] = max(price, marginal.get(hour, 0))
        return recent_prices(marginal, self.hours)

    @cached_property
    def sold_mw(self) -> dict[str, dict[TradingHour, int]]:
        """By unit, in other auctions. While a correction isn't final, the greater of the two figures."""
        desk, wanted = self._desk, set(self.hours)
        sold: dict[str, dict[TradingHour, int]] = {code: {} for code in desk.seats}
        for line in Schedule(desk.actor, *self._auction.period, "", desk.now, without=self._auction).lines:
            for number, slot in enumerate(line.slots, 1):
                hour, volume_mw = TradingHour(line.date, number), max(slot.awarded_mw, slot.expected_mw)
                if volume_mw and hour in wanted and line.unit in sold:
                    sold[line.unit][hour] = volume_mw
        return sold

    @cached_property
    def cost_prices(self) -> dict[str, list[CostPrice]]:
        """By unit, for each fuel that it may name and has reported on. None under an edition that pays the offer price."""
        seats, rules = self._desk.seats, self._auction.edition.cost_price
        fuels = {seat.admission.unit.pk: seat.admission.limits.fuels for seat in seats.values()}
        found: dict[str, list[CostPrice]] = {code: [] for code in seats}
        for source in _cost_price_sources if rules else ():
            for cost in source(fuels, rules=rules, first_date=self._auction.period[0], now=self._desk.now):
                found[cost.unit].append(cost)
        return found
