"""Need from a file, an earlier auction or one figure, and back into a file."""

from datetime import date
from typing import NamedTuple

from django.core.files import File
from django.http import FileResponse
from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.rules.need import moved
from auctions.rules.steps import HourNeed
from auctions.rules.tables import NEED_LAYOUT, Warn, need_xlsx, read_need
from core.files.kinds import TABLE
from core.files.views import download
from core.layouts.answers import Answers, Subject
from core.layouts.dialog import Dialog
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import FIRST_DATE, LAST_DATE, month_later, trading_hours
from core.tables import Source, read_table
from core.web.access import Request


def uploaded_need(upload: File, *, warn: Warn | None = None) -> list[HourNeed]:
    TABLE.check(upload)
    return read_need(upload.read(), warn=warn)


class NeedTable(NamedTuple):
    need: list[HourNeed]
    notes: list[Fault]
    questions: list[Fault]


def asked_need(request: Request, content: bytes | str | None, *, warn: Warn) -> list[HourNeed]:
    """For a page, which asks where the layout isn't clear."""

    def read(source: Source, answers: Answers) -> NeedTable:
        table = read_table(source, NEED_LAYOUT, choices=answers.choices)
        return NeedTable(sorted(map(HourNeed._make, table)), table.notes, table.questions)

    dialog = Dialog(request, {"need": content})
    if not dialog.sources:
        raise BadInput("required", _("Choose a file, or paste the table."))
    columns = {"date": _("Date"), "hour": _("Hour"), "volume_mw": _("Need, MW")}
    table = dialog.read(
        Subject(kind="need", title=_("Need by hour"), layout=NEED_LAYOUT, columns=columns), read
    )
    for note in table.notes:
        warn(note)
    return table.need


def copied_need(source: Auction, *, first_date: date) -> list[HourNeed]:
    if not source.need:
        raise BadInput("no_need", _("That auction has no need to copy."))
    if not FIRST_DATE <= first_date <= LAST_DATE:
        raise BadInput("invalid", _("Check the year."))
    return moved(source.need, first_date=first_date)


def flat_need(*, first_date: date, last_date: date, volume_mw: int | None) -> list[HourNeed]:
    if not first_date <= last_date < month_later(first_date):
        raise BadInput("invalid", _("The last day must be within one calendar month from the first."))
    return [HourNeed(*hour, volume_mw or 0) for hour in trading_hours(first_date, last_date)]


def need_download(auction: Auction) -> FileResponse:
    return download(need_xlsx(auction.need), f"rezerv-{auction.number or 'draft'}-need.xlsx")
