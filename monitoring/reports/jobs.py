"""A report's PDF and workbook. Each is made from the report's own rows when it is first asked for, and then kept."""

from datetime import date, datetime

from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.files.models import StoredFile
from core.files.services import issue_once, issued_documents
from core.installation.models import OperatorProfile
from core.jobs.models import Job
from core.jobs.work import long_work
from core.pdf import render_pdf
from core.tables import Sheet, to_xlsx
from monitoring.decades import tables
from monitoring.decades.models import Report
from monitoring.rules.notes import all_notes, warning_label
from monitoring.rules.pay import lines_of

MOST_HOURS_AT_ONCE = 800
"""About three units' decade. A longer report is left to a worker."""


def report_file(report: Report, extension: str, *, now: datetime) -> StoredFile:
    if file := issued_documents(_name(report, extension), company_id=report.period.provider_id).first():
        return file
    if len(report.content["hours"]) > MOST_HOURS_AT_ONCE:
        make_long_report.finished(now=now, report_id=str(report.pk), extension=extension)
    return _issue(report, extension, now)


@long_work("monitoring.report", gettext_lazy("Monitoring report"))
def make_long_report(job: Job, *, report_id: str, extension: str) -> None:
    _issue(Report.objects.get(pk=report_id), extension, timezone.now())


def _name(report: Report, extension: str) -> str:
    return f"monitoring-{report.period.first_date}-report-{report.serial}.{extension}"


@translation.override("uk")
def _issue(report: Report, extension: str, now: datetime) -> StoredFile:
    make = {"pdf": _pdf, "xlsx": _workbook}[extension]
    return issue_once(
        _name(report, extension), lambda: make(report), now=now, company_id=report.period.provider_id
    )


def _warnings(report: Report) -> list[tuple[str, str, date, int | None, str]]:
    return [
        (unit, block, date.fromisoformat(day), hour, warning_label(code))
        for unit, day, block, code, hour in report.content["warnings"]
    ]


def _pdf(report: Report) -> bytes:
    hours, most = report.hours, tables.MOST_ROWS_PRINTED
    listed = [each for each in hours if each.ruling or not each.is_provided]
    warnings = _warnings(report)
    context = {
        "report": report,
        "period": report.period,
        "operator": OperatorProfile.load(),
        "lines": lines_of(hours),
        "maps": [tables.line_map(line) for line in lines_of(hours)],
        "listed": listed[:most],
        "warnings": warnings[:most],
        "is_cut": max(len(listed), len(warnings)) > most,
        "penalties": report.content["penalties"],
        "notes": all_notes(),
    }
    return render_pdf("monitoring/pdf/report.html", context)


def _workbook(report: Report) -> bytes:
    sources = [
        (unit or _("Grid frequency"), block, date.fromisoformat(day), *rest)
        for unit, block, day, *rest in report.content["sources"]
    ]
    return to_xlsx(
        tables.hours_sheet(report.hours),
        tables.penalties_sheet(report.content["penalties"]),
        Sheet(_("Warnings"), [_("Unit"), _("Block"), _("Date"), _("Hour"), _("Remarks")], _warnings(report)),
        Sheet(_("Telemetry"), [_("Unit"), _("Block"), _("Date"), _("Version"), "SHA-256"], sources),
        tables.notes_sheet(all_notes()),
    )
