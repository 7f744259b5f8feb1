"""A report's files. Each follows from what the report stores; the PDF is made at the first request, and kept."""

from collections import Counter
from datetime import datetime
from fractions import Fraction
from typing import Any

import orjson
from django.http import FileResponse, Http404
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from balancing.reports.arithmetic import Settled, hours_of, settle
from balancing.reports.hours import Row, day_totals, headings, member_parts, rows_of
from balancing.reports.models import Report
from balancing.rules.explanation import balance_formulas, report_notes
from balancing.rules.writing import statement_json
from core.files.services import issue_once
from core.files.views import download, download_stored
from core.installation.models import OperatorProfile
from core.pdf import Embedded, render_pdf
from core.rules import formats
from core.rules.amounts import rounded_text
from core.rules.i18n import gettext_noop
from core.rules.market_rules import Basis, Note
from core.rules.statements import STATEMENT_FILE_NAME, Json
from core.rules.trading_time import days_from
from core.tables import Heading, Sheet, to_xlsx
from core.tables.limits import MAX_COLUMNS
from core.web.heat_map import Cell, Diverging, HeatMap, heat_map

_MEMBERS = gettext_noop(
    "A member's imbalance is its output less its consumption, its net sales and its net balancing energy upwards, unless it is given. The group's is their sum."
)


def notes_on(report: Report, settled: Settled) -> list[Note]:
    return [*report_notes(settled), *([Note(Basis.RECONSTRUCTION, _(_MEMBERS))] if report.is_brp else [])]


def statement_of(report: Report, settled: Settled) -> Json:
    return {"report": report.number, **statement_json(settled.statement)}


def picture_of(report: Report, rows: list[Row], *, with_links: bool = False) -> HeatMap:
    amounts = Counter[Any]()
    for row in rows:
        amounts[row.hour] += sum(row.amounts)
    scale = Diverging(
        formats.uah, lambda kopecks: formats.number(rounded_text(Fraction(kopecks, 100_000), 0))
    )
    return heat_map(
        _("Each hour's amount without VAT, UAH (thousands in the squares): credits above 0, debits below"),
        {hour: Cell(amount) for hour, amount in amounts.items()},
        scale,
        days=days_from(*report.period),
        day_url=(lambda day: reverse("balancing-report-day", args=[report.pk, day.day]))
        if with_links
        else None,
    )


def workbook_of(report: Report, settled: Settled) -> bytes:
    when = [_("Date"), _("Hour")]
    sums = [Heading(_("Credit without VAT, UAH"), 2), Heading(_("Debit without VAT, UAH"), 2)]
    rows = [[*row.hour, *row.cells, row.credit, row.debit] for row in rows_of(settled)]
    totals = [
        (f"{report.name}, {formats.period(*report.period)}", None),
        *([(_("Share of subaccount UA-4, among the sums below"), report.share)] if report.share else []),
        (sums[0].title, report.credit_net),
        (_("VAT on credits"), report.credit_vat),
        (sums[1].title, report.debit_net),
        (_("VAT on debits"), report.debit_vat),
        (_("Balance with VAT"), report.totals.gross),
        *([(_("Required on escrow, UAH"), report.required)] if report.required else []),
        *((str(note), None) for note in notes_on(report, settled)),
    ]
    sheets = [
        Sheet(_("Total"), [f"{report.kind.label} № {report.number}", Heading(_("Sum, UAH"), 2)], totals),
        Sheet(_("Hours"), [*when, *headings(settled), *sums], rows),
    ]
    parts = member_parts(report, settled)
    for start in range(0, len(parts), MAX_COLUMNS // 2):
        some = parts[start : start + MAX_COLUMNS // 2]
        hourly = (
            [*hour, *figures]
            for hour, *figures in zip(hours_of(report), *(each.hourly for each in some), strict=True)
        )
        name = _("Members, MWh") + (f" {start + 1}" if start else "")
        sheets.append(Sheet(name, [*when, *(Heading(each.code, 6) for each in some)], hourly))
    return to_xlsx(*sheets)


@translation.override("uk")
def _pdf_of(report: Report) -> bytes:
    settled = settle(report)
    rows = rows_of(settled)
    context = {
        "report": report,
        "operator": OperatorProfile.load(),
        "days": day_totals(rows),
        "picture": picture_of(report, rows),
        "formulas": balance_formulas(settled.statement, settled.balance),
        "notes": notes_on(report, settled),
    }
    embedded = [
        Embedded(
            STATEMENT_FILE_NAME, orjson.dumps(statement_of(report, settled)), "Вихідні дані для перерахунку"
        ),
        Embedded("hours.xlsx", workbook_of(report, settled), "Погодинний розрахунок"),
    ]
    return render_pdf("balancing/pdf/report.html", context, embedded=embedded)


def download_report(report: Report, extension: str, *, now: datetime) -> FileResponse:
    name = f"report-{report.number}.{extension}"
    if extension == "pdf":
        return download_stored(
            issue_once(name, lambda: _pdf_of(report), now=now, company_id=report.party.provider_id)
        )
    if extension == "xlsx":
        return download(workbook_of(report, settle(report)), name)
    if extension == "json":
        return download(orjson.dumps(statement_of(report, settle(report))), name)
    raise Http404
