"""Where steps come from when they aren't typed: a table, or another of the company's offers."""

from collections.abc import Iterable
from datetime import date
from itertools import groupby

from django.conf import settings
from django.core.files import File
from django.http import HttpRequest
from django.utils.translation import gettext as _

from auctions.offers.entry.desk import Desk
from auctions.offers.models import OfferVersion
from auctions.rules.offer_cells import copied_hours
from auctions.rules.offer_difference import ladders
from auctions.rules.steps import Step
from auctions.rules.tables import OfferTable, offer_layout, read_offers
from core.api.json import body_too_large
from core.files.kinds import TABLE
from core.layouts.answers import Subject
from core.rules import formats
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import DAY
from core.tables import NO_CHOICES, Choices, Layout, Source


def require_room_in_memory(request: HttpRequest) -> None:
    """Django would spool a larger upload to disk, where an offer must never lie in the clear."""
    length = request.headers.get("Content-Length", "")
    if length.isdecimal() and int(length) > settings.FILE_UPLOAD_MAX_MEMORY_SIZE:
        raise body_too_large()


def offer_subject(desk: Desk, *, unit: str | None) -> Subject:
    columns = {
        "unit": _("Unit"),
        "date": _("Date"),
        "hour": _("Hour"),
        "price": _("Price, UAH/MW"),
        "volume_mw": _("Volume, MW"),
    }
    return Subject(kind="offer", title=_("Offer"), layout=_layout(desk, unit), columns=columns)


def _layout(desk: Desk, unit: str | None) -> Layout:
    names = {code: seat.admission.unit.name for code, seat in desk.seats.items()}
    return offer_layout(list(names), names=names, needs_unit=not unit)


def uploaded(upload: File) -> bytes:
    TABLE.check(upload)
    return upload.read()


def read_offer_table(
    desk: Desk, source: bytes | Source, *, unit: str | None, choices: Choices = NO_CHOICES
) -> OfferTable:
    """With only the units that have steps in it. `unit` is for a table that names none."""
    table = read_offers(source, _layout(desk, unit), default_unit=unit, choices=choices)
    if not any(table.steps.values()):
        raise BadInput("no_steps", _("The table has no step with a price and a volume."))
    message = _(
        "The table has no steps for this unit, so it changes nothing. To take an offer back, withdraw it."
    )
    table.notes.extend(
        Fault(code="unit_left_empty", message=message, unit=code)
        for code, own in table.steps.items()
        if not own
    )
    return table._replace(steps={code: own for code, own in table.steps.items() if own})


def require_auctions_days(desk: Desk, table: OfferTable) -> None:
    """Another auction's table is one mistake, however many hours it has."""
    days = sorted({step.date for own in table.steps.values() for step in own if step.volume_mw})
    needed = sorted({need.date for need in desk.auction.need})
    if days and set(days).isdisjoint(needed):
        message = _(
            "The table is for %(given)s, and the auction doesn't buy for those days: it is for %(needed)s."
        )
        message %= {
            "given": formats.period(days[0], days[-1]),
            "needed": formats.period(needed[0], needed[-1]),
        }
        clauses = desk.auction.edition.clauses
        fault = Fault(code="hour_not_in_auction", message=message, clause=clauses.offer_form)
        raise BadInput(
            "offer_rejected",
            _("The table doesn't fit this auction."),
            clause=clauses.rejection,
            faults=[fault],
        )


def named_days(days: Iterable[date]) -> str:
    runs = [
        [day for _at, day in run]
        for _gap, run in groupby(enumerate(sorted(days)), lambda each: each[1] - each[0] * DAY)
    ]
    return ", ".join(" – ".join(map(formats.day, sorted({run[0], run[-1]}))) for run in runs)


def copy_offer(desk: Desk, version: OfferVersion) -> list[Step]:
    days = sorted({need.date for need in version.auction.need})
    hours = [(need.date, need.hour) for need in desk.auction.need]
    moved = copied_hours(ladders(desk.open(version).steps), days, hours)
    return [Step(*hour, *step) for hour, ladder in moved.items() for step in ladder]
