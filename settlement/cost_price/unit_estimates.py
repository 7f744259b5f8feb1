"""Each unit's cost price as the offer form shows it: its last fuel report at the latest published prices."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date, datetime, timedelta
from uuid import UUID

from django.db.models import F

from auctions.offers.entry.context import CostPrice
from billing.prices.selectors import gas_price_cap, latest_day_ahead_price
from core.rules.editions import CostPriceRules
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.trading_time import Decade, kyiv_date
from providers.register.selectors import declarations_at
from settlement.inputs.fuel import FuelReport
from settlement.rules.cost_price import cost_price

# An older report says little of today's fuel.
OLDEST_REPORT = timedelta(days=366)


def cost_estimates(
    fuels: Mapping[UUID, Collection[Fuel]], *, rules: CostPriceRules, first_date: date, now: datetime
) -> Iterator[CostPrice]:
    """None where a figure is missing."""
    reports = FuelReport.objects.filter(
        unit__in=fuels, settlement__first_date__gte=kyiv_date(now) - OLDEST_REPORT
    )
    in_force = {
        (each.first_date, each.unit_id, Fuel(each.fuel)): each.figures
        for each in reports.annotate(first_date=F("settlement__first_date")).order_by("first_date", "number")
    }
    latest = {
        (unit_id, fuel): (reported_date, figures)
        for (reported_date, unit_id, fuel), figures in in_force.items()
        if fuel in fuels[unit_id]
        and figures.calorific_value
        and figures.specific_consumption
        and figures.price is not None
    }
    if not latest or (dam_price := latest_day_ahead_price()) is None:
        return
    cap, declarations = gas_price_cap(Decade.containing(first_date)), declarations_at(now, unit_ids=fuels)
    for (unit_id, fuel), (reported_date, figures) in latest.items():
        if cap is not None or fuel != Fuel.GAS:
            declared = declarations[unit_id]
            cost = cost_price(
                rules, design_fuel=DesignFuel(declared.design_fuel), plant_type=PlantType(declared.plant_type),
                fuel=fuel, figures=figures, gas_price_cap=cap, dam_price=dam_price,
            )  # fmt: skip
            yield CostPrice(declared.unit.code, fuel, max(cost.kopecks // 1, 0), reported_date)
