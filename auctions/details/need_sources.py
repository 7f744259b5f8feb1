"""Need from a file, an earlier auction or one figure, and back into a file."""

from datetime import date

from django.core.files import File
from django.http import FileResponse
from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.rules.need import moved
from auctions.rules.steps import HourNeed
from auctions.rules.tables import Warn, need_xlsx, read_need
from core.files.kinds import TABLE
from core.files.views import download
from core.rules.refusals import BadInput
from core.rules.trading_time import FIRST_DATE, LAST_DATE, month_later, trading_hours


def uploaded_need(upload: File, *, warn: Warn | None = None) -> list[HourNeed]:
    TABLE.check(upload)
    return read_need(upload.read(), warn=warn)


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
