"""Writing an auction's details, before and after they are public."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import TypedDict

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details import events
from auctions.details.models import Auction
from auctions.details.usual_texts import usual_texts
from auctions.rules.need import by_day, need_faults
from auctions.rules.steps import HourNeed
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.installation.models import OperatorProfile
from core.rules.refusals import BadInput, Fault, OutOfOrder
from providers.admission.models import CrossSection
from providers.register.models import Unit

USUAL_TIME_TO_RESULTS = timedelta(hours=1)


class Details(TypedDict, total=False):
    """What an officer sets. A key that is left out keeps its value."""

    title: str
    justification: str
    edition_code: str
    venue: str
    cross_section: CrossSection | None
    listed_units: Sequence[str]
    need: Sequence[HourNeed]
    gate_opens_at: datetime | None
    gate_closes_at: datetime | None
    results_at: datetime | None
    publishes_itself: bool
    appeals_until: datetime | None
    place: str
    offer_address: str
    offer_form: str
    access: str
    contacts: str
    notes: str


@transaction.atomic
def draft_auction(*, details: Details, actor: User, now: datetime) -> Auction:
    require(actor, Permission.RUN_AUCTIONS)
    auction = Auction(created_at=now)
    apply_details(auction, details, actor=actor)
    auction.save()
    record(events.DRAFTED, subject=auction, actor=actor, now=now)
    return auction


@transaction.atomic
def change_draft(*, auction: Auction, details: Details, actor: User, now: datetime) -> None:
    lock_draft(auction, actor)
    apply_details(auction, details, actor=actor)
    _require_findings_to_hold(auction)
    auction.save()
    record(events.DRAFT_CHANGED, subject=auction, actor=actor, now=now, details={"fields": sorted(details)})


@transaction.atomic
def discard_draft(*, auction: Auction, actor: User, now: datetime) -> None:
    lock_draft(auction, actor)
    record(events.DRAFT_DISCARDED, subject=auction, actor=actor, now=now)
    for deadline in deadlines.running(auction):
        deadlines.drop(deadline, now=now)
    auction.delete()


def lock_draft(auction: Auction, actor: User) -> None:
    require(actor, Permission.RUN_AUCTIONS)
    if locked(auction).published_at:
        message = _(
            "The auction is already announced. Its details change only by an amendment with a reason."
        )
        raise OutOfOrder("already_announced", message, clause=auction.edition.clauses.amendment)


def apply_details(auction: Auction, details: Details, *, actor: User) -> None:
    """Set the details without saving. What is missing may wait; what is wrong is refused."""
    usual_before, section_before = _usual_details(auction, actor), auction.cross_section_id
    for name, value in details.items():
        if name != "need":
            setattr(auction, name, value)
    # Whatever is blank, or was only ever the usual, follows the venue and the gate.
    for name, usual in _usual_details(auction, actor).items():
        if not getattr(auction, name) or getattr(auction, name) == usual_before[name]:
            setattr(auction, name, usual)

    if auction.cross_section is None:
        auction.listed_units = []
    elif auction.cross_section_id != section_before and not details.get("listed_units"):
        auction.listed_units = [unit.code for unit in auction.cross_section.units.all()]
    auction.listed_units = sorted(set(auction.listed_units))
    known = set(Unit.objects.filter(code__in=auction.listed_units).values_list("code", flat=True))
    faults = [
        Fault(code="unknown_unit", message=_("No unit has this code."), field="listed_units", unit=code)
        for code in auction.listed_units
        if code not in known
    ]
    need = details.get("need", auction.need)
    if faults := faults + need_faults(need, auction.edition):
        raise BadInput("invalid", _("The details were not saved."), faults=faults)
    auction.need = sorted(need)
    auction.need_by_day = {day.isoformat(): volumes for day, volumes in by_day(need).items()}
    auction.first_date, auction.last_date = (min(need).date, max(need).date) if need else (None, None)


def _require_findings_to_hold(auction: Auction) -> None:
    """A coal unit may have been admitted while the draft had an edition that asks less."""
    if (most := auction.edition.coal_stock_days) is None:
        return
    message = _(
        "It was admitted without a stock of at most %s days, which this edition needs. Start a new draft."
    )
    clause = auction.edition.clauses.admission
    faults = [
        Fault(code="too_much_coal", message=message % most, field="edition_code", unit=code, clause=clause)
        for code in auction.coal_findings.exclude(stock_days__lte=most).values_list("unit__code", flat=True)
    ]
    if faults:
        raise BadInput("invalid", _("The details were not saved."), faults=faults)


def _usual_details(auction: Auction, actor: User) -> dict[str, object]:
    profile = OperatorProfile.load()
    address = profile.address if auction.is_on_paper else f"{settings.SITE_URL}/"
    return {
        "place": address,
        "offer_address": address,
        **usual_texts(is_on_paper=auction.is_on_paper),
        "contacts": profile.auction_contacts or str(actor),
        "results_at": auction.gate_closes_at and auction.gate_closes_at + USUAL_TIME_TO_RESULTS,
    }
