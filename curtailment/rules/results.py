"""A month's result as JSON. docs/formats/curtailment.md describes it."""

from core.rules.amounts import rounded_text
from core.rules.statements import Json, Recalculated
from core.rules.totals import amounts_json
from curtailment.rules.calculation import Calculation, Line, calculate
from curtailment.rules.explanation import calculation_notes, line_formulas
from curtailment.rules.output import WATTS_PER_KW
from curtailment.rules.reading import read_side, read_statement
from curtailment.rules.writing import command_json

RESULT_FORMAT = "rezerv-curtailment-result/1"


def recalculate(document: Json, *, breakdown: bool = False) -> Recalculated:
    calculation = calculate(read_statement(document))
    result = result_json(calculation, breakdown=breakdown)
    if (side := read_side(document)) is None:
        return Recalculated(result, _amounts(calculation))
    amounts = side.totals(calculation)._asdict()
    return Recalculated(result | {"act": amounts_json(amounts)}, amounts)


def _amounts(calculation: Calculation) -> dict[str, int]:
    return calculation.totals._asdict() | {"penalty": calculation.penalty}


def result_json(calculation: Calculation, *, breakdown: bool = False) -> Json:
    return {
        "commands": [_line_json(line, breakdown) for line in calculation.lines],
        **amounts_json(_amounts(calculation)),
        "format": RESULT_FORMAT,
        "notes": [str(note) for note in calculation_notes(calculation)],
    }


def _line_json(line: Line, breakdown: bool) -> Json:
    energy = {
        "actual_kwh": line.output.actual,
        "allowed_kwh": line.output.allowed,
        "excess_kwh": line.output.excess,
    }
    waived = {"waived_penalty": line.full_penalty} if line.command.waiver else {}
    return {
        "unit": line.unit.code,
        **command_json(line.command),
        **{name: rounded_text(watt_hours / WATTS_PER_KW, 3) for name, watt_hours in energy.items()},
        **amounts_json(
            {"tariff": line.tariff, "compensation": line.compensation, "penalty": line.penalty, **waived}
        ),
        **({"formulas": [formula._asdict() for formula in line_formulas(line)]} if breakdown else {}),
    }
