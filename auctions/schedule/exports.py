"""The schedule as a CSV for programs, and as a workbook and a PDF for people. None of them is stored."""

from django.http import FileResponse
from django.utils.translation import gettext as _

from auctions.rules.schedule import Line, Slot, total
from auctions.schedule.selectors import Schedule, by_day
from auctions.schedule.wording import remark_on, remarks, unit_name
from core.files.views import download
from core.installation.models import OperatorProfile
from core.pdf import render_pdf
from core.rules import formats
from core.rules.refusals import TooLarge
from core.rules.trading_time import hours_in
from core.tables import Sheet, to_csv, to_xlsx

# A PDF is laid out while the reader waits, and one at a time.
MOST_PDF_LINES = 200


def csv_file(schedule: Schedule, *, with_marks: bool) -> FileResponse:
    """Without marks, only the hours that have an award."""
    marks = Slot._fields[1:] if with_marks else ()
    rows = (
        (line.unit, line.date, hour, slot.awarded_mw, *(int(getattr(slot, name)) for name in marks))
        for line in schedule.all_lines()
        for hour, slot in enumerate(line.slots, 1)
        if slot.awarded_mw or (with_marks and slot.has_remark)
    )
    return download(to_csv(["unit", "date", "hour", "awarded_mw", *marks], rows), _name(schedule, "csv"))


def workbook_file(schedule: Schedule) -> FileResponse:
    lines = schedule.lines
    width = max((len(line.slots) for line in lines), default=24)
    headings = [_("Date"), _("Unit"), *map(str, range(1, width + 1))]
    headings += [_("Total, MW·h"), _("Hours that aren't final"), _("Auctions")]
    days = [
        (
            line.date,
            unit_name(line),
            *(slot.awarded_mw for slot in line.slots),
            *[None] * (width - len(line.slots)),
            line.awarded_mwh,
            ", ".join(run.hours for run in line.runs if not run.slot.is_final),
            ", ".join(line.auction_numbers),
        )
        for line in lines
    ]
    changes = [
        (line.date, unit_name(line), hour, slot.awarded_mw, slot.first_mw, slot.expected_mw, remark_on(slot))
        for line in lines
        for hour, slot in enumerate(line.slots, 1)
        if slot.has_remark
    ]
    change_headings = [
        _("Date"), _("Unit"), _("Hour"), _("Awarded, MW"), _("As first published, MW"), _("Once corrections are final, MW"), _("Remark"),
    ]  # fmt: skip
    sheets = Sheet(_("MW by hour"), headings, days), Sheet(_("What has changed"), change_headings, changes)
    return download(to_xlsx(*sheets), _name(schedule, "xlsx"))


def pdf_file(schedule: Schedule) -> FileResponse:
    if (count := len(schedule.lines)) > MOST_PDF_LINES:
        message = _(
            "A PDF holds %(most)s rows, one for a unit's day, and this would have %(count)s. Choose fewer days or one unit, or take the XLSX file."
        )
        raise TooLarge("too_large", message % {"most": MOST_PDF_LINES, "count": formats.number(count)})
    context = {
        "schedule": schedule,
        "owner": schedule.reader.company or OperatorProfile.load().name,
        "days": [
            (day, range(1, hours_in(day) + 1), lines, Line("", day, total(lines)))
            for day, lines in by_day(schedule.lines).items()
        ],
        "remarks": lambda: remarks(schedule.lines),  # worded while rendering, which is in Ukrainian
    }
    return download(render_pdf("auctions/schedule/pdf.html", context), _name(schedule, "pdf"))


def _name(schedule: Schedule, extension: str) -> str:
    return f"rezerv-schedule-{schedule.first_date}-{schedule.last_date}.{extension}"
