"""Every input of one act, as plain values."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from core.rules import formats
from core.rules.editions import Edition
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.totals import Totals as Totals
from core.rules.trading_time import Decade

Hour = tuple[date, int]
Readings = Mapping[Hour, int]
"""Watt-hours in each trading hour."""


class DayAward(NamedTuple):
    """Steps that one auction accepted on one day."""

    auction: str
    date: date
    fuel: Fuel
    steps: Sequence[Sequence[int]]
    """Each is the hour, the price in kopecks per MW, and the accepted MW."""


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
    awards: Sequence[DayAward]
    metering: Readings

    @property
    def fuels(self) -> list[Fuel]:
        """Those that it has awards on, gas before mazut."""
        burned = {award.fuel for award in self.awards}
        return [fuel for fuel in Fuel if fuel in burned]

    @property
    def won_mw(self) -> dict[Hour, int]:
        """CM1 in each awarded hour."""
        won: Counter[Hour] = Counter()
        for award in self.awards:
            for hour, _price, volume_mw in award.steps:
                won[award.date, hour] += volume_mw
        return dict(sorted(won.items()))

    def awarded_hours(self, fuel: Fuel | None = None) -> set[Hour]:
        awards = (award for award in self.awards if fuel in (None, award.fuel))
        return {(award.date, step[0]) for award in awards for step in award.steps}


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

    @property
    def vat_percent(self) -> Decimal:
        return (self.vat_rate * 100).normalize()


def decade_text(decade: Decade) -> str:
    return formats.period(decade.first_date, decade.last_date)
