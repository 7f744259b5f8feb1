"""Curtailment's constants, each with its unit and clause."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.market_rules import Dated, in_force


@dataclass(frozen=True, kw_only=True)
class Constants(Dated):
    penalty_factor: Decimal
    """Times the tariff, for energy above what a command allows (5.21.1)."""
    claim_day: int = 7
    """Of the next month: the last for the producer's calculation (5.20.1)."""
    act_day: int = 12
    """Of the next month: the last for both acts (annex 1, 5.9)."""


HISTORY = (Constants(penalty_factor=Decimal("1.05")),)


def constants_on(day: date) -> Constants:
    return in_force(HISTORY, day)
