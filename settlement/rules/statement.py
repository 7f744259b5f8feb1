"""Every input of one act, as plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from core.rules import formats
from core.rules.editions import Edition
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.trading_time import Decade

Hour = tuple[date, int]
Readings = Mapping[Hour, int]
"""Watt-hours in each trading hour."""


class Award(NamedTuple):
    """One accepted step. The price is kopecks per MW."""

    auction: str
    date: date
    hour: int
    fuel: Fuel
    price: int
    volume_mw: int


@dataclass(frozen=True)
class FuelFigures:
    """The 2022 editions use the quantity alone."""

    quantity: Decimal
    """V: m³ or kg burned for the service."""
    calorific_value: Decimal | None = None
    """K: kcal/m³ or kcal/kg."""
    specific_consumption: Decimal | None = None
    """q: g/kWh."""
    price: Decimal | None = None
    """P: UAH/m³ or UAH/kg, without VAT."""


@dataclass(frozen=True, kw_only=True)
class UnitInputs:
    code: str
    design_fuel: DesignFuel
    plant_type: PlantType
    gas_m3_per_mwh: Decimal | None = None
    """K_b of the 2022 editions."""
    fuel_reports: Mapping[Fuel, FuelFigures]
    awards: Sequence[Award]
    metering: Readings


@dataclass(frozen=True, kw_only=True)
class Statement:
    edition: Edition
    decade: Decade
    dam_price: int | None
    """Kopecks per MWh."""
    gas_price_cap: Decimal | None
    """UAH/m³."""
    vat_rate: Decimal
    units: Sequence[UnitInputs]


class Totals(NamedTuple):
    """Kopecks."""

    net: int
    vat: int
    gross: int

    def less(self, earlier: "Totals") -> "Totals":
        return Totals(self.net - earlier.net, self.vat - earlier.vat, self.gross - earlier.gross)


def decade_text(decade: Decade) -> str:
    return f"{formats.day(decade.first_date)} – {formats.day(decade.last_date)}"
