"""A reserve act's annexes, and the statement and hourly workbook that its PDF carries."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.cases.kinds import Papers
from core.rules.amounts import rounded_text
from core.rules.refusals import Fault
from core.tables import Heading, Sheet, to_xlsx
from settlement.rules import explanation
from settlement.rules.calculation import Calculation
from settlement.rules.documents import statement_json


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


def act_papers(calculation: Calculation, remarks: Sequence[Fault]) -> Papers:
    statement = calculation.statement
    days = statement.decade.days
    context = {
        "calculation": calculation,
        "decade": statement.decade,
        "notes": [*explanation.calculation_notes(calculation), *map(str, remarks)],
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
    return Papers("settlement/pdf/act.html", context, statement_json(statement), hourly_workbook(calculation))
