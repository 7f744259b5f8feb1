"""Reads a statement from its JSON, or from the act's PDF that carries it."""

import json
from collections import Counter, defaultdict
from decimal import Decimal
from typing import Any

from core.rules import editions
from core.rules.embedded import embedded_file, is_pdf
from core.rules.i18n import _
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.refusals import BadInput
from core.rules.trading_time import Decade, hours_in, no_such_hour
from settlement.rules.documents import STATEMENT_FILE_NAME, STATEMENT_FORMAT, Json
from settlement.rules.json_fields import Fields
from settlement.rules.statement import DayAward, FuelFigures, Hour, Statement, Totals, UnitInputs, decade_text

MAX_STATEMENT_BYTES = 64 * 2**20


def load_document(content: bytes) -> Json:
    if is_pdf(content):
        content = embedded_file(content, STATEMENT_FILE_NAME, missing_code="no_statement")
    try:
        document = json.loads(content, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        message = _("The statement is not valid JSON: line %(line)s, column %(column)s: %(cause)s.")
        found = {"line": error.lineno, "column": error.colno, "cause": error.msg}
        raise BadInput("invalid_json", message % found) from error
    except (ValueError, RecursionError) as error:
        raise BadInput("invalid_json", _("The file is neither JSON in Unicode nor a PDF.")) from error
    if not isinstance(document, dict):
        raise BadInput("invalid_json", _("A statement is a JSON object."))
    return document


def _object(pairs: list[tuple[str, Any]]) -> Json:
    values = dict(pairs)
    if len(values) < len(pairs):
        [(key, _count)] = Counter(key for key, _value in pairs).most_common(1)
        raise BadInput("invalid_json", _("The key %s stands twice in one object.") % repr(key[:40]))
    return values


def read_statement(document: Json) -> Statement:
    fields = Fields(document)
    if document.get("format", STATEMENT_FORMAT) != STATEMENT_FORMAT:
        fields.fault("format", "unknown_format", _("this version reads only %s.") % STATEMENT_FORMAT)
        raise _refusal(fields)
    edition, decade = _edition(fields), _decade(fields)
    dam_price = fields.scaled("dam_price", 2, signed=True) if fields.has("dam_price") else None
    gas_price_cap = _optional(fields, "gas_price_cap")
    vat_rate = fields.decimal("vat_rate")
    if vat_rate is not None and vat_rate >= 1:
        fields.fault("vat_rate", "invalid", _('give a fraction, such as "0.20", not a percentage.'))
    units: dict[str, UnitInputs] = {}
    for item in fields.each("units"):
        if unit := _unit(item, decade):
            if unit.code in units:
                item.fault("unit", "duplicate_unit", _("the unit is listed twice."))
            units[unit.code] = unit
    if fields.faults or edition is None or decade is None or vat_rate is None:
        raise _refusal(fields)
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
    fields = Fields(document)
    if not fields.has(key):
        return None
    act = fields.child(key)
    amounts = [act.scaled(name, 2) for name in Totals._fields] if act else []
    if fields.faults:
        raise _refusal(fields)
    return Totals._make(amounts)


def _refusal(fields: Fields) -> BadInput:
    return BadInput("invalid_statement", _("The statement has faults."), faults=fields.faults)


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
    day, hour = item.day("date"), item.whole("hour")
    item.place.update(date=day, hour=hour)
    if day is None or hour is None:
        return None
    if decade and day not in decade:
        item.fault("date", "outside_decade", _("This hour is outside the decade %s.") % decade_text(decade))
    elif not 1 <= hour <= hours_in(day):
        item.fault("hour", "no_such_hour", no_such_hour(day))
    return day, hour
