"""Reads a statement from its JSON, or from the act's PDF that carries it."""

from collections import defaultdict
from decimal import Decimal

from core.rules import editions
from core.rules.i18n import _
from core.rules.json_fields import Fields
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.refusals import BadInput
from core.rules.statements import (
    MAX_STATEMENT_BYTES,
    faulty_statement,
    load_document,
    stated_amounts,
    statement_fields,
)
from core.rules.totals import Totals
from core.rules.trading_time import Decade
from settlement.rules.documents import STATEMENT_FORMAT, Json
from settlement.rules.statement import DayAward, FuelFigures, Hour, Statement, UnitInputs, decade_text

__all__ = ["MAX_STATEMENT_BYTES", "load_document", "read_statement", "stated_totals"]


def read_statement(document: Json) -> Statement:
    fields = statement_fields(document, STATEMENT_FORMAT)
    edition, decade = _edition(fields), _decade(fields)
    dam_price = fields.scaled("dam_price", 2, signed=True) if fields.has("dam_price") else None
    gas_price_cap = _optional(fields, "gas_price_cap")
    vat_rate = fields.rate("vat_rate")
    units: dict[str, UnitInputs] = {}
    for item in fields.each("units"):
        if unit := _unit(item, decade):
            if unit.code in units:
                item.fault("unit", "duplicate_unit", _("the unit is listed twice."))
            units[unit.code] = unit
    if fields.faults or edition is None or decade is None or vat_rate is None:
        raise faulty_statement(fields.faults)
    return Statement(
        edition=edition,
        decade=decade,
        dam_price=dam_price,
        gas_price_cap=gas_price_cap,
        vat_rate=vat_rate,
        units=list(units.values()),
    )


def stated_totals(document: Json, key: str) -> Totals | None:
    """The totals that the document gives for its own act (`act`) or for the one before (`corrects`)."""
    amounts = stated_amounts(document, key, Totals._fields)
    return None if amounts is None else Totals._make(amounts)


def _optional(fields: Fields, key: str, *, positive: bool = False) -> Decimal | None:
    return fields.decimal(key, positive=positive) if fields.has(key) else None


def _edition(fields: Fields) -> editions.Edition | None:
    code = fields.text("edition")
    try:
        return None if code is None else editions.edition(code)
    except BadInput as refusal:
        fields.fault("edition", refusal.code, refusal.message)
        return None


def _decade(fields: Fields) -> Decade | None:
    first_date = fields.day("decade")
    try:
        return None if first_date is None else Decade(first_date)
    except ValueError:
        fields.fault("decade", "invalid", _("A decade starts on day 1, 11 or 21."))
        return None


def _unit(fields: Fields, decade: Decade | None) -> UnitInputs | None:
    code = fields.place["unit"] = fields.text("unit")
    design_fuel, plant_type = fields.choice("design_fuel", DesignFuel), fields.choice("plant_type", PlantType)
    gas_rate = _optional(fields, "gas_m3_per_mwh", positive=True)
    reports, awards, metering = _fuel_reports(fields), _awards(fields, decade), _metering(fields, decade)
    if code is None or design_fuel is None or plant_type is None:
        return None
    return UnitInputs(
        code=code,
        design_fuel=design_fuel,
        plant_type=plant_type,
        gas_m3_per_mwh=gas_rate,
        fuel_reports=reports,
        awards=awards,
        metering=metering,
    )


def _fuel_reports(unit: Fields) -> dict[Fuel, FuelFigures]:
    reports: dict[Fuel, FuelFigures] = {}
    for item in unit.each("fuel_reports") if unit.has("fuel_reports") else ():
        fuel, quantity = item.choice("fuel", Fuel), item.decimal("quantity")
        calorific_value = _optional(item, "calorific_value", positive=True)
        consumption = _optional(item, "specific_consumption", positive=True)
        price = _optional(item, "price")
        if fuel in reports:
            item.fault("fuel", "duplicate_fuel_report", _("the unit has two reports on this fuel."))
        elif fuel and quantity is not None:
            reports[fuel] = FuelFigures(quantity, calorific_value, consumption, price)
    return reports


def _awards(unit: Fields, decade: Decade | None) -> list[DayAward]:
    steps = defaultdict(list)
    for item in unit.each("awards"):
        hour, auction, fuel = _hour(item, decade), item.text("auction"), item.choice("fuel", Fuel)
        price, volume_mw = item.scaled("price", 2), item.whole("volume_mw")
        if hour and auction and fuel and price is not None and volume_mw:
            steps[auction, hour[0], fuel].append((hour[1], price, volume_mw))
    return [DayAward(*key, accepted) for key, accepted in steps.items()]


def _metering(unit: Fields, decade: Decade | None) -> dict[Hour, int]:
    readings: dict[Hour, int] = {}
    for item in unit.each("metering"):
        hour, energy = _hour(item, decade), item.scaled("energy_mwh", 6, signed=True)
        if hour in readings:
            item.fault("hour", "duplicate_hour", _("This hour is given twice."))
        elif hour and energy is not None:
            readings[hour] = energy
    return readings


def _hour(item: Fields, decade: Decade | None) -> Hour | None:
    hour = item.trading_hour()
    if hour and decade and hour.date not in decade:
        item.fault("date", "outside_decade", _("This hour is outside the decade %s.") % decade_text(decade))
    return hour
