"""The cost price of clause 7.4 for anyone's own figures. Nothing is stored."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from billing.prices.selectors import gas_price_cap, latest_day_ahead_price
from core.rules.amounts import uah_text
from core.rules.editions import DEFAULT_EDITION
from core.rules.field_checks import checked_figure, invalid
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.trading_time import Decade, kyiv_date
from settlement.rules import explanation, questions
from settlement.rules.completeness import fuel_not_allowed
from settlement.rules.cost_price import cost_price, known
from settlement.rules.statement import FuelFigures


def market_figures(now: datetime) -> tuple[Decimal | None, int | None]:
    """Today's gas price cap and the latest day-ahead price."""
    return gas_price_cap(Decade.containing(kyiv_date(now))), latest_day_ahead_price()


def estimate(
    *,
    design_fuel: str,
    plant_type: str,
    fuel: str,
    calorific_value: Decimal,
    specific_consumption: Decimal,
    price: Decimal,
    now: datetime,
    gas_price_cap: Decimal | None = None,
    dam_price: int | None = None,
) -> dict[str, Any]:
    design, burned = DesignFuel(design_fuel), Fuel(fuel)
    if burned not in DEFAULT_EDITION.fuels[design]:
        raise invalid("fuel", fuel_not_allowed(DEFAULT_EDITION, design, burned), code="fuel_not_allowed")
    usual_cap, usual_price = market_figures(now)
    cap = usual_cap if gas_price_cap is None else checked_figure(gas_price_cap, field="gas_price_cap")
    dam_price = usual_price if dam_price is None else dam_price
    if dam_price is None or (cap is None and burned == Fuel.GAS):
        message = _("The operator hasn't entered this figure yet, so give your own.")
        raise invalid("dam_price" if dam_price is None else "gas_price_cap", message, code="required")
    figures = FuelFigures(
        Decimal(0),
        checked_figure(calorific_value, field="calorific_value", positive=True),
        checked_figure(specific_consumption, field="specific_consumption", positive=True),
        checked_figure(price, field="price"),
    )
    cost = cost_price(
        known(DEFAULT_EDITION.cost_price),
        design_fuel=design,
        plant_type=PlantType(plant_type),
        fuel=burned,
        figures=figures,
        gas_price_cap=cap,
        dam_price=dam_price,
    )
    doubts = [*questions.fuel_questions(burned, figures, energy=0), *questions.dam_price_questions(dam_price)]
    return {
        "cost_price": explanation.price_text(cost.kopecks),
        "highest_paid_price": uah_text(max(cost.kopecks // 1, 0)),
        "formula": explanation.cost_price_formula(cost),
        "notes": [*explanation.cost_price_notes(cost), *map(str, doubts)],
    }
