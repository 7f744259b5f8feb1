"""An act's annex, statement and workbook."""

from django.utils.translation import gettext as _

from billing.cases.kinds import Papers
from core.rules.amounts import round_half_up
from core.tables import Heading, Sheet, to_xlsx
from curtailment.rules.calculation import Calculation
from curtailment.rules.explanation import line_formulas, method_notes
from curtailment.rules.sides import Side
from curtailment.rules.writing import statement_json

MOST_ROWS_PRINTED = 200
"""More would take minutes to lay out. The workbook has them all."""


def act_papers(side: Side, calculation: Calculation) -> Papers:
    is_penalty = side is Side.PENALTY
    lines = [line for line in calculation.lines if line.full_penalty or not is_penalty]
    rows = [
        {"line": line, "volume": side.volume(line), "amount": side.amount(line)}
        | (
            {"formulas": [each for each in line_formulas(line) if each.clause == "5.21.1"]}
            if is_penalty
            else {}
        )
        for line in lines[:MOST_ROWS_PRINTED]
    ]
    context = {
        "is_penalty": is_penalty,
        "commands": rows,
        "left_out": len(lines) - len(rows),
        "notes": method_notes(),
    }
    statement = statement_json(calculation.statement) | {"settles": side.value}
    return Papers("curtailment/pdf/act.html", context, statement, _workbook(side, calculation))


def _workbook(side: Side, calculation: Calculation) -> bytes:
    volume = _("Undelivered, MWh") if side is Side.COMPENSATION else _("Above what was allowed, MWh")
    headings: list[Heading | str] = [
        *(_("Unit"), _("Start time"), _("End time"), Heading(_("Limit, kW"), 3), _("Force majeure")),
        *(Heading(_("Actual output, kWh"), 3), Heading(_("Allowed output, kWh"), 3), Heading(volume, 6)),
        *(Heading(_("Tariff without VAT, UAH/MWh"), 2), Heading(_("Sum, UAH"), 2), _("Penalty waived")),
    ]
    rows = [
        (
            *(line.unit.code, line.command.span.starts_at, line.command.span.ends_at, line.command.limit),
            _("Yes") if line.command.force_majeure else _("No"),
            *(round_half_up(line.output.actual), round_half_up(line.output.allowed), side.volume(line)),
            *(line.tariff, side.amount(line), line.command.waiver),
        )
        for line in calculation.lines
    ]
    notes = Sheet(_("Method"), [_("Method")], [[str(note)] for note in method_notes()])
    return to_xlsx(Sheet(_("Commands"), headings, rows), notes)
