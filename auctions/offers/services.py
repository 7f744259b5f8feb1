"""Sending, changing and withdrawing offers. The clock closes the gate, not the timer.

A submission takes a shared lock on its auction, reads the clock once, and commits before it answers.
Closing takes the exclusive lock. So whatever has a receipt is there at closing, and nothing late is.
"""

from collections.abc import Callable, Container, Iterable, Sequence
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details.models import Auction, Status
from auctions.details.selectors import find_auction, require_announced
from auctions.offers import events
from auctions.offers.admission import admissions
from auctions.offers.commitments import offer_locks
from auctions.offers.models import OfferVersion
from auctions.offers.review import Draft, review
from auctions.offers.sealing import Content, next_version, unseal
from auctions.offers.selectors import last_version, standing_offers
from auctions.rules.documents import Document
from auctions.rules.outcome_json import written_steps
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with
from core.audit.event import Event
from core.audit.services import record
from core.db.locks import lock
from core.rules import formats
from core.rules.refusals import BadInput, Fault, Forbidden, OutOfOrder
from providers.register.models import Unit

Clock = Callable[[], datetime]
Kind = OfferVersion.Kind


class Submitted(NamedTuple):
    version: OfferVersion
    warnings: list[Fault]


def own_units(actor: User, codes: Iterable[str]) -> list[Unit]:
    """The actor's company's units. A rival's code is refused exactly like one that doesn't exist."""
    wanted = list(codes)
    own = Unit.objects.filter(provider=actor.company_id, code__in=wanted).only("code", "provider")
    units = {unit.code: unit for unit in own}
    if unknown := [code for code in wanted if code not in units]:
        raise Forbidden("not_your_unit", _("Your company has no unit with the code %s.") % ", ".join(unknown))
    return [units[code] for code in wanted]


@transaction.atomic
def submit_offers(*, auction_id: UUID, drafts: Sequence[Draft], actor: User, clock: Clock) -> list[Submitted]:
    """All or none. Sending the version in force again changes nothing, and gives the same receipt."""
    require(actor, Permission.TRADE)
    units = own_units(actor, [draft.unit_code for draft in drafts])
    if not units or len(set(units)) < len(units):
        raise BadInput("invalid", _("Send at least one offer, and only one for each unit."))
    auction, now = _enter_gate(auction_id, units, actor, clock)
    admitted = admissions(auction, at=now, unit_ids=[unit.pk for unit in units])
    require_declared([unit.code for unit in units], admitted)
    if obstacles := [fault for admission in admitted.values() for fault in admission.obstacles]:
        message = _("The unit is not admitted to this auction.")
        raise Forbidden("not_admitted", message, clause=obstacles[0].clause, faults=obstacles)
    reviews = [review(auction, admitted[draft.unit_code], draft) for draft in drafts]
    if faults := [fault for checked in reviews for fault in checked.faults]:
        message = _("The offer is rejected. Whatever was in force before stays in force.")
        raise BadInput("offer_rejected", message, clause=auction.edition.clauses.rejection, faults=faults)

    submitted = []
    for draft, checked in zip(drafts, reviews, strict=True):
        unit = admitted[draft.unit_code].unit
        content = Content(auction, unit, draft.fuel, checked.steps)
        version = last_version(auction, unit)
        if version is None or version.content_tag != content.tag:
            version = next_version(
                auction=auction,
                unit=unit,
                previous=version,
                kind=Kind.OFFER,
                content=content,
                author=actor,
                received_at=now,
            )
            _store(events.RECEIVED, version, actor)
        submitted.append(Submitted(version, checked.warnings))
    return submitted


@transaction.atomic
def withdraw_offer(*, auction_id: UUID, unit_code: str, actor: User, clock: Clock) -> OfferVersion:
    """Withdrawing twice gives the first withdrawal's receipt."""
    require(actor, Permission.TRADE)
    [unit] = own_units(actor, [unit_code])
    auction, now = _enter_gate(auction_id, [unit], actor, clock)
    last = last_version(auction, unit)
    if last is None:
        raise OutOfOrder(
            "no_offer", _("%s has no offer to withdraw.") % unit, clause=auction.edition.clauses.gate
        )
    if last.kind != Kind.OFFER:
        return last
    version = next_version(
        auction=auction,
        unit=unit,
        previous=last,
        kind=Kind.WITHDRAWAL,
        content=None,
        author=actor,
        received_at=now,
    )
    _store(events.WITHDRAWN, version, actor)
    return version


@transaction.atomic
def read_own_offer(*, version: OfferVersion, actor: User, now: datetime) -> Document:
    """The one way in which a person reads a sealed offer. It is logged."""
    require(actor, Permission.SEE_COMPANY, company_id=version.unit.provider_id)
    record(events.READ_BY_OWNER, subject=version, actor=actor, now=now)
    return unseal(version)


def void_unfit_offers(*, before: Auction, auction: Auction, now: datetime) -> None:
    """After an amendment, under the exclusive lock. The officer learns nothing: even a count would tell.

    Only a fault that the amendment makes voids an offer. Any other may pass, and is judged at closure.
    """
    record(events.RECHECKED, subject=auction, actor=None, now=now)
    standing = list(standing_offers().filter(auction=auction))
    unit_ids = [version.unit_id for version in standing]
    was_admitted, admitted = (
        admissions(each, at=now, unit_ids=unit_ids, heed_pauses=False) for each in (before, auction)
    )
    for version in standing:
        content = unseal(version)
        draft = Draft(content["unit"], content["fuel"], written_steps(content["steps"]))
        admission = admitted[draft.unit_code]
        faults = set(review(auction, admission, draft).faults)
        if faults and faults - set(review(before, was_admitted[draft.unit_code], draft).faults):
            voiding = next_version(
                auction=auction,
                unit=admission.unit,
                previous=version,
                kind=Kind.VOIDING,
                content=None,
                author=None,
                received_at=now,
            )
            _store(events.VOIDED, voiding, None)


def require_declared(codes: Iterable[str], declared: Container[str]) -> None:
    if undeclared := [code for code in codes if code not in declared]:
        message = _("%s has no approved declaration.") % ", ".join(undeclared)
        raise Forbidden("not_admitted", message, clause="2.2")


def require_online(auction: Auction) -> None:
    if auction.is_on_paper:
        message = _("This auction is held in person: offers are handed in on paper.")
        raise OutOfOrder("paper_auction", message, clause=auction.edition.clauses.paper)


def require_open_gate(auction: Auction, *, now: datetime) -> None:
    status, clause = auction.status(now), auction.edition.clauses.gate
    if status == Status.OPEN:
        return
    require_announced(status, clause=clause)
    opens_at, closes_at = auction.gate
    if status == Status.ANNOUNCED:
        raise OutOfOrder(
            "gate_not_open", _("The gate opens on %s.") % formats.moment(opens_at), clause=clause
        )
    message = _("The gate closed on %s. Offers can no longer be sent, changed or withdrawn.")
    raise OutOfOrder("gate_closed", message % formats.moment(closes_at), clause=clause)


def _enter_gate(
    auction_id: UUID, units: Sequence[Unit], actor: User, clock: Clock
) -> tuple[Auction, datetime]:
    """The auction is read under the lock, since its details may change while we wait for it."""
    lock(auction_id, shared=True, then=offer_locks(unit.code for unit in units))
    now = clock()
    auction = find_auction(actor, auction_id)
    require_online(auction)
    require_open_gate(auction, now=now)
    return auction, now


def _store(event: Event, version: OfferVersion, actor: User | None) -> None:
    version.save(force_insert=True)
    traders = members_with(Permission.TRADE, company_ids=[version.unit.provider_id]).only("email", "language")
    record(event, subject=version, actor=actor, now=version.received_at, notify=traders)
