"""Where steps come from when they aren't typed: a table, or another of the company's offers."""

from django.conf import settings
from django.core.files import File
from django.http import HttpRequest
from django.utils.translation import gettext as _

from auctions.offers.entry.desk import Desk
from auctions.offers.models import OfferVersion
from auctions.rules.offer_cells import copied_hours
from auctions.rules.offer_difference import ladders
from auctions.rules.steps import Step
from auctions.rules.tables import read_offer_steps
from core.api.json import body_too_large
from core.files.kinds import TABLE
from core.rules.refusals import BadInput, Fault


def require_room_in_memory(request: HttpRequest) -> None:
    """Django would spool a larger upload to disk, where an offer must never lie in the clear."""
    length = request.headers.get("Content-Length", "")
    if length.isdecimal() and int(length) > settings.FILE_UPLOAD_MAX_MEMORY_SIZE:
        raise body_too_large()


def read_offer_table(
    desk: Desk, source: File | str, *, unit: str | None
) -> tuple[dict[str, list[Step]], list[Fault]]:
    """The steps of each unit that has any, and the reader's notes. `unit` is for a table that names none."""
    if isinstance(source, File):
        TABLE.check(source)
    notes: list[Fault] = []
    steps = read_offer_steps(
        source.read() if isinstance(source, File) else source,
        unit_codes=list(desk.seats),
        default_unit=unit,
        warn=notes.append,
    )
    if not any(steps.values()):
        raise BadInput("no_steps", _("The table has no step with a price and a volume."))
    message = _(
        "The table has no steps for this unit, so it changes nothing. To take an offer back, withdraw it."
    )
    notes += [Fault(code="unit_left_empty", message=message, unit=code) for code in steps if not steps[code]]
    return {code: own for code, own in steps.items() if own}, notes


def copy_offer(desk: Desk, version: OfferVersion) -> list[Step]:
    days = sorted({need.date for need in version.auction.need})
    hours = [(need.date, need.hour) for need in desk.auction.need]
    moved = copied_hours(ladders(desk.open(version).steps), days, hours)
    return [Step(*hour, *step) for hour, ladder in moved.items() for step in ladder]
