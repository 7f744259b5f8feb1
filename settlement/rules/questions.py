"""Figures that look as if they were in the wrong unit. A person confirms them before they are used.

The bounds are no part of the Procedure. They are wide around real plant, and the usual slips are 200 to
1000 times off.
"""

from collections.abc import Iterator
from decimal import Decimal

from billing.rules.price_questions import USUAL_DAM_UAH as USUAL_DAM_UAH
from billing.rules.price_questions import USUAL_FUEL_PRICE as USUAL_FUEL_PRICE
from billing.rules.price_questions import ask as ask
from billing.rules.price_questions import dam_price_questions as dam_price_questions
from billing.rules.price_questions import fuel_price_questions as fuel_price_questions
from billing.rules.price_questions import unusual
from core.rules import formats
from core.rules.amounts import WH_PER_MWH, mwh_text
from core.rules.i18n import _
from core.rules.plant import Fuel
from core.rules.refusals import Fault
from settlement.rules.statement import FuelFigures, Readings

USUAL_KCAL = (6000, 12000)
USUAL_GRAMS_PER_KWH = (100, 1200)
USUAL_FUEL_PER_MWH = (10, 10_000)


def metering_questions(unit: str, readings: Readings, *, pmax_mw: int) -> Iterator[Fault]:
    if not readings:
        return
    (day, hour), peak = max(readings.items(), key=lambda reading: abs(reading[1]))
    full_load = pmax_mw * WH_PER_MWH
    if abs(peak) > 5 * full_load:
        message = _("%(energy)s MWh is far above Pmax of %(pmax)s MW. Are the readings in kWh?")
    elif 5 * abs(peak) > 6 * full_load:
        message = _("%(energy)s MWh is above Pmax of %(pmax)s MW. Are these this unit's readings?")
    elif 0 < 500 * peak < full_load:
        message = _("The highest reading is %(energy)s MWh, and Pmax %(pmax)s MW. Is it thousands of MWh?")
    elif 5 * peak < -full_load:
        message = _("%(energy)s MWh is a large intake for Pmax of %(pmax)s MW. Is the sign reversed?")
    else:
        return
    message %= {"energy": formats.number(Decimal(mwh_text(peak)).normalize()), "pmax": pmax_mw}
    yield Fault(code="unusual_energy", message=message, unit=unit, date=day, hour=hour)


def fuel_questions(fuel: Fuel, figures: FuelFigures, *, energy: int) -> Iterator[Fault]:
    """`energy` is the watt-hours that the fuel should account for; with 0 the volume isn't questioned."""
    if energy:
        yield from _volume_questions(fuel, figures.quantity * WH_PER_MWH / energy)
    if figures.calorific_value is not None:
        low, high = _("Is it MJ or kWh, not kcal? 1 MJ is 238.85 kcal."), _("Is it kJ, not kcal?")
        yield from unusual("calorific_value", figures.calorific_value, USUAL_KCAL, low, high)
    if figures.specific_consumption is not None:
        low = _("Is it kg per kWh, not g per kWh?")
        yield from unusual("specific_consumption", figures.specific_consumption, USUAL_GRAMS_PER_KWH, low, "")
    if figures.price is not None:
        yield from fuel_price_questions(fuel, figures.price)


def _volume_questions(fuel: Fuel, per_mwh: Decimal) -> Iterator[Fault]:
    if USUAL_FUEL_PER_MWH[0] <= per_mwh <= USUAL_FUEL_PER_MWH[1]:
        return
    message = _("This is %s for each MWh of the service, and about 300 is usual.")
    message %= formats.number(f"{per_mwh:.2f}")
    if per_mwh < USUAL_FUEL_PER_MWH[0]:
        message += " " + (
            _("Is it thousands of m³, not m³?") if fuel == Fuel.GAS else _("Is it tonnes, not kg?")
        )
    yield Fault(code="unusual_quantity", message=message, field="quantity")
