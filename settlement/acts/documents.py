"""The files of an act: its PDF, and the statement and hourly workbook that the PDF carries."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils import translation
from django.utils.translation import gettext as _

from core.pdf import Embedded, render_pdf
from core.rules.amounts import rounded_text
from core.rules.plant import Fuel
from core.tables import Heading, Sheet, to_xlsx
from settlement.acts.models import IssuedAct
from settlement.decades.inputs import Inputs
from settlement.rules import explanation
from settlement.rules.calculation import Calculation, calculate
from settlement.rules.cost_price import known
from settlement.rules.documents import STATEMENT_FILE_NAME, statement_json, totals_json
from settlement.rules.reading import load_document, read_statement
from settlement.rules.statement import Statement
from settlement.rules.words import sum_in_words


class ActFiles(NamedTuple):
    pdf: bytes
    statement: bytes
    workbook: bytes


def hourly_workbook(calculation: Calculation) -> bytes:
    """Its first sheet reads back as metering."""
    pay = Heading(_("Pay before COMPL, UAH"), 2)
    hours = (
        (line.unit.code, hour.date, hour.hour, line.fuel.label, hour.won_mw, hour.metered, hour.delivered,
         Decimal(explanation.price_text(line.hour_price(hour))), hour.pay)
        for line in calculation.lines
        for hour in line.hours
    )  # fmt: skip
    lines = (
        (line.unit.code, line.fuel.label, line.sums.won_mwh, line.sums.delivered, line.sums.pay,
         None if line.compliance is None else Decimal(rounded_text(line.compliance, 6)), line.amount)
        for line in calculation.lines
    )  # fmt: skip
    delivered = Heading(_("Delivered, MWh"), 6)
    hour_headings: list[Heading | str] = [
        _("Unit"),
        _("Date"),
        _("Hour"),
        _("Fuel"),
        _("Accepted, MW"),
        Heading(_("Output, MWh"), 6),
    ]
    line_headings: list[Heading | str] = [_("Unit"), _("Fuel"), _("Won, MWh"), delivered, pay, "COMPL"]
    return to_xlsx(
        Sheet(_("Units by hour"), [*hour_headings, delivered, _("Hour price, UAH/MW"), pay], hours),
        Sheet(
            _("Provider by hour"),
            [_("Date"), _("Hour"), pay],
            ((*at, sum_) for at, sum_ in calculation.pay_by_hour.items()),
        ),
        Sheet(_("Provider by day"), [_("Date"), pay], calculation.pay_by_day.items()),
        Sheet(_("Decade"), [*line_headings, Heading(_("Pay without VAT, UAH"), 2)], lines),
    )


def _heading(act: IssuedAct) -> dict[str, str]:
    return {"number": act.number, "date": act.date.isoformat(), **totals_json(act.totals)}


def compared_lines(act: IssuedAct) -> list[dict[str, Any]]:
    """Each unit and fuel of the act or of the one that it corrects: before, now, and the change."""

    def by_key(lines: Iterable[dict[str, Any]]) -> dict[tuple[str, str], dict[str, Any]]:
        return {(line["unit"], line["fuel"]): line for line in lines}

    before, now, rows = by_key(act.corrects.lines if act.corrects else ()), by_key(act.lines), []
    for key, line in sorted((before | now).items()):
        row = {"unit": line["unit"], "name": line["name"], "fuel": Fuel(line["fuel"]).label}
        for figure in ("delivered", "amount"):
            old, new = (lines[key][figure] if key in lines else 0 for lines in (before, now))
            row |= {figure: new, f"{figure}_before": old, f"{figure}_change": new - old}
        rows.append(row)
    return rows


@translation.override("uk")
def render_act(act: IssuedAct, inputs: Inputs) -> ActFiles:
    calculation = known(inputs.calculation)
    statement = calculation.statement
    document = statement_json(statement) | {"act": _heading(act)}
    if act.corrects:
        document["corrects"] = _heading(act.corrects)
    statement_file = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()
    workbook, days = hourly_workbook(calculation), statement.decade.days
    context = {
        **act.parties,
        "act": act,
        "calculation": calculation,
        "decade": statement.decade,
        "rows": compared_lines(act),
        "words": sum_in_words(abs(act.difference.gross)),
        "amount": abs(act.difference.gross),
        "notes": [*explanation.calculation_notes(calculation), *map(str, inputs.remarks)],
        "charges_vat": inputs.settlement.charges_vat,
        "lines": [
            {
                "line": line,
                "days": [line.days.get(day) for day in days],
                "formulas": explanation.line_formulas(line),
                "notes": explanation.line_notes(line),
            }
            for line in calculation.lines
        ],
        "pay_by_day": list(map(calculation.pay_by_day.get, days)),
        "pay": sum(calculation.pay_by_day.values()),
    }
    embedded = [
        Embedded(STATEMENT_FILE_NAME, statement_file, "Вихідні дані для перерахунку"),
        Embedded("hours.xlsx", workbook, "Погодинний розрахунок"),
    ]
    return ActFiles(
        render_pdf("settlement/pdf/act.html", context, embedded=embedded), statement_file, workbook
    )


def stated_statement(act: IssuedAct) -> Statement:
    return read_statement(load_document(act.statement.read()))


def stated_calculation(act: IssuedAct) -> Calculation:
    return calculate(stated_statement(act))
