"""Every input of a producer's month, as plain values. Energy is watt-hours, power watts, and money kopecks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from curtailment.rules.periods import Span

Metering = Mapping[datetime, int]
"""Output in each metering period, by its start in UTC."""


@dataclass(frozen=True, kw_only=True)
class Command:
    span: Span
    limit: int
    force_majeure: bool = False
    undelivered: int = 0
    """The producer's figure, once the operator has accepted it."""
    tariff: int | None = None
    """Where the unit's tariff was another on that day."""
    waiver: str | None = None
    """An officer's reason for charging no penalty."""


@dataclass(frozen=True, kw_only=True)
class Unit:
    code: str
    tariff: int
    """The green tariff or auction price, per MWh."""
    ramp_kw_per_min: Decimal
    period_minutes: int
    installed: int | None = None
    """Without it, limits and claims have no upper bound."""
    metering: Metering
    commands: Sequence[Command]


@dataclass(frozen=True, kw_only=True)
class Statement:
    month: date
    """Its first day."""
    vat_rate: Decimal
    units: Sequence[Unit]
