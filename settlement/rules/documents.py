"""A statement and its result as JSON. docs/formats/statement.md describes both."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from core.rules.amounts import mwh_text, rounded_text, uah_text
from core.rules.statements import STATEMENT_FILE_NAME as STATEMENT_FILE_NAME
from core.rules.statements import Json
from core.rules.totals import amounts_json, totals_json
from settlement.rules.calculation import Calculation, Line
from settlement.rules.explanation import calculation_notes, line_formulas, line_notes, price_text
from settlement.rules.statement import Statement, UnitInputs

STATEMENT_FORMAT = "rezerv-statement/1"
RESULT_FORMAT = "rezerv-settlement/1"


def _decimals(figures: Mapping[str, Decimal | None]) -> dict[str, str]:
    return {name: f"{value:f}" for name, value in figures.items() if value is not None}


def statement_json(statement: Statement) -> Json:
    return {
        "format": STATEMENT_FORMAT,
        "edition": statement.edition.code,
        "decade": statement.decade.first_date.isoformat(),
        **({} if statement.dam_price is None else {"dam_price": uah_text(statement.dam_price)}),
        **_decimals({"gas_price_cap": statement.gas_price_cap, "vat_rate": statement.vat_rate}),
        "units": [_unit_json(unit) for unit in statement.units],
    }


def _unit_json(unit: UnitInputs) -> Json:
    """In one order, and with the awarded hours' readings alone, so equal inputs give equal documents."""
    steps = sorted(
        (award.date, hour, award.auction, price, volume_mw, award.fuel)
        for award in unit.awards
        for hour, price, volume_mw in award.steps
    )
    return {
        "unit": unit.code,
        "design_fuel": unit.design_fuel.value,
        "plant_type": unit.plant_type.value,
        **_decimals({"gas_m3_per_mwh": unit.gas_m3_per_mwh}),
        "fuel_reports": [
            {"fuel": str(fuel), **_decimals(vars(figures))}
            for fuel, figures in sorted(unit.fuel_reports.items())
        ],
        "awards": [
            {
                "auction": auction,
                "date": day.isoformat(),
                "hour": hour,
                "fuel": str(fuel),
                "price": uah_text(price),
                "volume_mw": volume_mw,
            }
            for day, hour, auction, price, volume_mw, fuel in steps
        ],
        "metering": [
            {"date": day.isoformat(), "hour": hour, "energy_mwh": mwh_text(unit.metering[day, hour])}
            for day, hour in sorted(unit.awarded_hours())
        ],
    }


def result_json(calculation: Calculation, *, breakdown: bool = False) -> Json:
    result = {
        "lines": [
            _line_json(line) | (_line_breakdown(line) if breakdown else {}) for line in calculation.lines
        ],
        **totals_json(calculation.totals),
        "format": RESULT_FORMAT,
        "notes": calculation_notes(calculation),
    }
    if not breakdown:
        return result
    return result | {
        "deductions": amounts_json(calculation.deductions._asdict()),
        "days": [
            {"date": day.isoformat(), "pay": uah_text(pay)} for day, pay in calculation.pay_by_day.items()
        ],
        "hours": [
            {"date": day.isoformat(), "hour": hour, "pay": uah_text(pay)}
            for (day, hour), pay in calculation.pay_by_hour.items()
        ],
    }


def _six_places(value: Fraction | None) -> str | None:
    return None if value is None else rounded_text(value, 6)


def _line_json(line: Line) -> Json:
    return {
        "unit": line.unit.code,
        "fuel": line.fuel.value,
        "delivered_mwh": mwh_text(line.sums.delivered),
        "compliance": _six_places(line.compliance),
        "amount": uah_text(line.amount),
    }


def _line_breakdown(line: Line) -> Json:
    cost = line.cost_price
    return {
        "won_mwh": line.sums.won_mwh,
        "fuel_backed_mwh": _six_places(line.fuel_backed_mwh),
        "cost_price": price_text(cost.kopecks) if cost else None,
        "consumption_capped": bool(cost and cost.consumption_capped),
        "fuel_price_capped": bool(cost and cost.fuel_price_capped),
        "deductions": amounts_json(line.deductions._asdict()),
        "formulas": [formula._asdict() for formula in line_formulas(line)],
        "notes": line_notes(line),
        "days": [
            {
                "date": day.isoformat(),
                "won_mwh": sums.won_mwh,
                "delivered_mwh": mwh_text(sums.delivered),
                "pay": uah_text(sums.pay),
            }
            for day, sums in line.days.items()
        ],
        "hours": [
            {
                "date": hour.date.isoformat(),
                "hour": hour.hour,
                "won_mw": hour.won_mw,
                "metered_mwh": mwh_text(hour.metered),
                "delivered_mwh": mwh_text(hour.delivered),
                "price": price_text(line.hour_price(hour)),
                "pay": uah_text(hour.pay),
            }
            for hour in line.hours
        ],
    }
