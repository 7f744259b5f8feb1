"""The balancing market's constants, each with its unit and clause."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.market_rules import Dated, in_force


@dataclass(frozen=True, kw_only=True)
class Constants(Dated):
    k_im: Decimal
    """K_im of annex 10, 2.2. Its value is a reconstruction from the operator's published prices."""
    history_days: int
    """The days before the trading day that size a guarantee (2.3.1)."""
    covered_days: int
    """N: the days that a guarantee must cover (2.3.1)."""
    hours_a_day: int
    """Turns installed MW into a day's MWh, whatever the day's length (2.3.1)."""
    balanced_factors: Mapping[int, Decimal]
    """Kbg, by the days over which the group's imbalances sum to 0 (2.3.1)."""
    least_share: Decimal
    """The part of its obligations that a party guarantees however much it is owed (6.1.11)."""


HISTORY = (
    Constants(
        k_im=Decimal("0.05"),
        history_days=30,
        covered_days=8,
        hours_a_day=24,
        balanced_factors={180: Decimal("0.4"), 120: Decimal("0.6"), 60: Decimal("0.8")},
        least_share=Decimal("0.8"),
    ),
)


def constants_on(day: date) -> Constants:
    return in_force(HISTORY, day)
