"""The cost price of clause 7.4 from public figures alone, which the market's pages set prices against."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import lru_cache

from auctions.overview.cost_prices import REFERENCE_KCAL_PER_M3
from billing.prices.models import DayAhead, Rate
from core.rules.amounts import round_half_up
from core.rules.editions import DEFAULT_EDITION
from core.rules.plant import DesignFuel, Fuel, PlantType
from settlement.rules.cost_price import CostPrice, known

_RULES = known(DEFAULT_EDITION.cost_price)
_MOST_GRAMS = Decimal(
    max(_RULES.consumption_cap(design, plant, Fuel.GAS) for design in DesignFuel for plant in PlantType)
)


def cost_ceilings(decades: Collection[date]) -> dict[date, int]:
    """For the decades that have both a day-ahead price and a cap on the price of gas."""
    if not decades:
        return {}
    caps = list(Rate.objects.filter(kind=Rate.Kind.GAS_CAP).values_list("first_date", "value"))
    prices = DayAhead.objects.filter(first_date__range=(min(decades), max(decades)), price__isnull=False)
    return {
        decade: _at_the_caps(cap, known(price))
        for decade, price in prices.values_list("first_date", "price")
        if (cap := next((value for since, value in caps if since <= decade), None)) is not None
    }


@lru_cache(maxsize=1024)
def _at_the_caps(gas_price_cap: Decimal, dam_price: int) -> int:
    cost = CostPrice(
        specific_consumption=_MOST_GRAMS,
        consumption_cap=_MOST_GRAMS,
        calorific_value=Decimal(REFERENCE_KCAL_PER_M3),
        fuel_price=gas_price_cap,
        fuel_price_cap=gas_price_cap,
        fixed_cost=_RULES.fixed_cost,
        dam_price=dam_price,
    )
    return round_half_up(cost.kopecks)
