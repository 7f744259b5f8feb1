"""Correcting results outside an appeal: on a stated ground, with its document, by two officers."""

from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from auctions.appeals import proposals
from auctions.appeals.models import Stage
from auctions.appeals.proposals import Preview, Proposal
from auctions.appeals.rulings import Changes
from auctions.awards.models import Result
from auctions.details.models import Auction
from auctions.revisions import events
from auctions.revisions.models import Ground, Revision
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.selectors import working_calendar
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules import formats
from core.rules.refusals import BadInput, Fault, Forbidden, OutOfOrder, required_text
from core.rules.terms import APPEAL_ANSWER
from core.rules.trading_time import kyiv_date


def preview_revision(
    *, auction: Auction, changes: Changes, reason: str, actor: User, now: datetime
) -> Preview:
    require(actor, Permission.RUN_AUCTIONS)
    auction.refresh_from_db()
    return _preview(auction, proposals.propose(auction, changes, reason=reason), actor=actor, now=now)


def review_revision(*, revision: Revision, actor: User, now: datetime) -> Preview:
    """What confirming it would publish now."""
    require(actor, Permission.RUN_AUCTIONS)
    _require_undecided(revision)
    return _preview(revision.auction, proposal_of(revision), actor=actor, now=now)


def proposal_of(revision: Revision) -> Proposal:
    return Proposal.opened(revision.proposal, revision.auction_id)


def _preview(auction: Auction, proposal: Proposal, *, actor: User, now: datetime) -> Preview:
    return proposals.preview(
        auction, proposal, subject_id=auction.pk, label=auction.number, actor=actor, now=now
    )


def require_ground(auction: Auction, ground: str) -> None:
    if ground == Ground.DISPUTE and not auction.appeals.filter(ending=Stage.DISPUTED).exists():
        message = _("No appeal against this auction has ended in a dispute.")
        raise BadInput(
            "no_dispute",
            message,
            faults=[Fault(code="no_dispute", message=message, field="ground", clause="6.4")],
        )


@transaction.atomic
def propose_revision(
    *, auction: Auction, proposal: str, ground: str, document: File, actor: User, now: datetime
) -> Revision:
    require(actor, Permission.RUN_AUCTIONS)
    proposed = Proposal.opened(proposal, locked(auction).pk)
    proposals.require_current(auction, proposed)
    require_ground(auction, ground)
    if waiting := auction.revisions.filter(decided_at=None).first():
        message = _("The correction proposed on %s is still waiting. Confirm or decline it first.")
        raise OutOfOrder("revision_waiting", message % formats.moment(waiting.proposed_at))
    revision = auction.revisions.create(
        ground=ground, reason=proposed.reason, proposal=proposal, proposed_by=actor, proposed_at=now,
        document=store_upload(document, kind=DOCUMENT, actor=actor, now=now, company_id=None),
    )  # fmt: skip
    due_at = working_calendar().due_at(kyiv_date(now), APPEAL_ANSWER)
    deadlines.start(events.DECIDE, subject=revision, due_at=due_at, now=now)
    record(
        events.PROPOSED, subject=revision, actor=actor, now=now, reason=revision.reason, details={"ground": ground},
        notify=staff_with(Permission.RUN_AUCTIONS).exclude(pk=actor.pk), due_at=due_at,
    )  # fmt: skip
    return revision


@transaction.atomic
def confirm_revision(*, revision: Revision, actor: User, now: datetime) -> Result:
    auction = _begin(revision, actor)
    if revision.proposed_by_id == actor.pk:
        raise Forbidden(
            "same_officer", _("You proposed this correction, so another officer must confirm it.")
        )
    revision.result = result = proposals.publish(auction, proposal_of(revision), actor=actor, now=now)
    _decide(revision, actor=actor, now=now)
    return result


@transaction.atomic
def decline_revision(*, revision: Revision, objection: str, actor: User, now: datetime) -> None:
    """Its proposer may too."""
    _begin(revision, actor)
    revision.objection = required_text(objection, field="objection", message=_("Give the reason."))
    _decide(revision, actor=actor, now=now)


def _begin(revision: Revision, actor: User) -> Auction:
    require(actor, Permission.RUN_AUCTIONS)
    auction = locked(revision.auction)
    _require_undecided(locked(revision))
    return auction


def _require_undecided(revision: Revision) -> None:
    if revision.decided_at:
        raise OutOfOrder(
            "already_decided", _("This correction was decided on %s.") % formats.moment(revision.decided_at)
        )


def _decide(revision: Revision, *, actor: User, now: datetime) -> None:
    revision.decided_by, revision.decided_at = actor, now
    revision.save()
    deadlines.meet(deadlines.running(revision).first(), now=now)
    readers = staff_with(Permission.RUN_AUCTIONS).filter(pk=revision.proposed_by_id).exclude(pk=actor.pk)
    event = events.CONFIRMED if revision.result else events.DECLINED
    record(event, subject=revision, actor=actor, now=now, reason=revision.objection, notify=readers)
