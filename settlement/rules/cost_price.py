"""The cost price PCMF of clause 7.4, above which no offer price is paid."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from core.rules.amounts import KOPECKS_PER_UAH
from core.rules.editions import CostPriceRules
from core.rules.plant import DesignFuel, Fuel, PlantType
from settlement.rules.statement import FuelFigures

STANDARD_FUEL_KCAL_PER_KG = 7000

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class CostPrice:
    specific_consumption: Decimal
    consumption_cap: Decimal
    calorific_value: Decimal
    fuel_price: Decimal
    fuel_price_cap: Decimal
    fixed_cost: Decimal
    dam_price: int

    @property
    def consumption_capped(self) -> bool:
        return self.specific_consumption > self.consumption_cap

    @property
    def fuel_price_capped(self) -> bool:
        return self.fuel_price > self.fuel_price_cap

    @cached_property
    def kopecks(self) -> Fraction:
        """For one MW in one hour, unrounded. It is negative when the day-ahead price covers the cost."""
        consumption = Fraction(min(self.specific_consumption, self.consumption_cap))
        fuel_per_mwh = consumption * STANDARD_FUEL_KCAL_PER_KG / Fraction(self.calorific_value)
        cost = fuel_per_mwh * Fraction(min(self.fuel_price, self.fuel_price_cap)) + Fraction(self.fixed_cost)
        return cost * KOPECKS_PER_UAH - self.dam_price


def cost_price(
    rules: CostPriceRules,
    *,
    design_fuel: DesignFuel,
    plant_type: PlantType,
    fuel: Fuel,
    figures: FuelFigures,
    gas_price_cap: Decimal | None,
    dam_price: int | None,
) -> CostPrice:
    """The caller has made sure that no figure is missing."""
    fuel_price_cap = gas_price_cap if fuel == Fuel.GAS else rules.mazut_price_cap
    return CostPrice(
        specific_consumption=known(figures.specific_consumption),
        consumption_cap=Decimal(rules.consumption_cap(design_fuel, plant_type, fuel)),
        calorific_value=known(figures.calorific_value),
        fuel_price=known(figures.price),
        fuel_price_cap=known(fuel_price_cap),
        fixed_cost=rules.fixed_cost,
        dam_price=known(dam_price),
    )


def known(figure: T | None) -> T:
    if figure is None:
        raise ValueError("A missing figure never counts as 0.")
    return figure
