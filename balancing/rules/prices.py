"""What an imbalance is paid at (annex 10, 2.2). Prices are kopecks per MWh."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from core.rules.amounts import WH_PER_MWH, round_half_up
from core.rules.trading_time import TradingHour


class Prices(NamedTuple):
    """IMSP and PDAM, as the operator publishes them."""

    imbalance: int
    day_ahead: int


class PaymentPrices(NamedTuple):
    surplus: int
    shortage: int

    def of(self, imbalance: int) -> int | None:
        """An hour in balance has no price."""
        return self.surplus if imbalance > 0 else self.shortage if imbalance else None


def payment_prices(prices: Prices, k_im: Decimal) -> PaymentPrices:
    """Rounding them before use is a reconstruction."""
    margin = Fraction(k_im)
    return PaymentPrices(round_half_up(min(prices) * (1 - margin)), round_half_up(max(prices) * (1 + margin)))


@dataclass(frozen=True)
class PriceList:
    """All parties' statements can share one, so that its payment prices are worked out once."""

    published: Mapping[TradingHour, Prices]
    k_im: Decimal

    @cached_property
    def payment(self) -> dict[TradingHour, PaymentPrices]:
        return {hour: payment_prices(prices, self.k_im) for hour, prices in self.published.items()}


def worth(watt_hours: int, price: int) -> int:
    """Kopecks, with halves away from zero. Every party's every hour comes here, so it builds no Fraction."""
    exact, half = watt_hours * price, WH_PER_MWH // 2
    return (exact + half) // WH_PER_MWH if exact >= 0 else -((half - exact) // WH_PER_MWH)
