"""Every input of one report, as plain values. Energy is watt-hours and money kopecks."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from balancing.rules.prices import PriceList
from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled
from core.rules.trading_time import TradingHour

Hourly = Mapping[TradingHour, int]


class Kind(Labelled):
    IMBALANCE = "imbalance", gettext_noop("Imbalances")
    CORRECTION = "correction", gettext_noop("Correction")
    BALANCING = "balancing", gettext_noop("Balancing energy")
    GUARANTEE = "guarantee", gettext_noop("Financial guarantee")


class Period(NamedTuple):
    """Both days included."""

    first_date: date
    last_date: date

    def holds(self, day: date) -> bool:
        return self.first_date <= day <= self.last_date


@dataclass(frozen=True, kw_only=True)
class Report:
    party: str
    period: Period
    vat_rate: Decimal
    pays_vat: bool = True
    """Whether the party's own sales bear it. The operator's always do."""


@dataclass(frozen=True, kw_only=True)
class ImbalanceStatement(Report):
    prices: PriceList
    imbalances: Hourly
    """A surplus is positive."""


@dataclass(frozen=True, kw_only=True)
class CorrectionStatement(ImbalanceStatement):
    previous: Hourly
    """The imbalances of the month's last report or correction."""
    previous_prices: PriceList
    """The prices of that report. They differ from `prices` only where the operator has published others."""
    share: int = 0
    """The party's part of subaccount UA-4 (5.30.4)."""


class Activation(NamedTuple):
    """One unit's balancing energy in one hour."""

    up: int
    up_price: int
    down: int
    down_price: int


@dataclass(frozen=True, kw_only=True)
class BalancingStatement(Report):
    activations: Mapping[tuple[str, TradingHour], Activation]
    """By unit and hour. One that is left out is zero."""
    previous: Mapping[tuple[str, TradingHour], Activation] | None = None
    """In a correction, those of the month's last report."""


@dataclass(frozen=True, kw_only=True)
class Position:
    """Where a party stands for one trading day. Replace a figure to ask "what if"."""

    guarantee: int
    """F."""
    receivable: int
    """Dt: what the party owes."""
    payable: int
    """Kt: what it is owed."""
    installed: int
    """Watts."""
    sold: int
    """Wsel: registered sales less purchases."""
    sold_bilateral: int
    """Wbil: the same on bilateral contracts alone."""


@dataclass(frozen=True, kw_only=True)
class GuaranteeStatement:
    party: str
    trading_date: date
    data_until: date
    """The last of the days that count."""
    active_since: date
    position: Position
    imbalances: Mapping[str, Hourly]
    """By member. An hour that is left out is zero."""
    consumption: Mapping[str, Mapping[date, int]]
    """By metering point. A day that is left out is zero."""
    shortage_prices: Hourly


Statement = ImbalanceStatement | BalancingStatement | GuaranteeStatement
