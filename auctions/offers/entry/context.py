"""What a trader weighs an offer against: recent marginal prices, the MW already sold, and the cost price."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cached_property
from typing import NamedTuple

from auctions.offers.entry.desk import Desk
from auctions.rules.recent_prices import RecentPrice, recent_prices
from auctions.schedule.selectors import Schedule
from core.rules.plant import Fuel
from core.rules.trading_time import TradingHour

RECENT_DAYS = 7


class CostPrice(NamedTuple):
    unit: str
    fuel: Fuel
    price: int
    """Whole kopecks for one MW in one hour, without VAT: the most that would be paid."""
    reported_date: date
    """The first day of the decade whose fuel figures it rests on."""


_cost_price_sources: list[Callable[..., Iterable[CostPrice]]] = []
_marginal_price_sources: list[Callable[..., dict[TradingHour, int]]] = []


def on_cost_prices(source: Callable[..., Iterable[CostPrice]]) -> None:
    """At start-up: `source(fuels_by_unit_id, *, rules, first_date, now)` estimates them for that delivery."""
    _cost_price_sources.append(source)


def on_marginal_prices(source: Callable[..., dict[TradingHour, int]]) -> None:
    """At start-up: `source(auction, *, days)` gives the market's, for that many recent delivery days."""
    _marginal_price_sources.append(source)


class Context:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._auction = desk, desk.auction
        self.hours = [TradingHour(need.date, need.hour) for need in desk.auction.need]

    @cached_property
    def recent(self) -> dict[TradingHour, RecentPrice]:
        """From the latest delivery days with public prices in the same zone or cross-section, up to this auction's last."""
        marginal: dict[TradingHour, int] = {}
        for source in _marginal_price_sources:
            marginal |= source(self._auction, days=RECENT_DAYS)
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
