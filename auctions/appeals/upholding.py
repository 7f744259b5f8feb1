"""Upholding an appeal: preview a correction of the results, then confirm exactly that one."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.appeals import proposals
from auctions.appeals.models import Appeal
from auctions.appeals.rulings import Changes
from auctions.appeals.services import require_unanswered, required_answer, store_answer
from auctions.awards.models import Result
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.db.locks import locked
from core.rules.refusals import Forbidden


def preview_correction(
    *, appeal: Appeal, changes: Changes, reason: str, answer: str, actor: User, now: datetime
) -> proposals.Preview:
    require(actor, Permission.RUN_AUCTIONS)
    appeal.refresh_from_db()
    _require_upholder(appeal, actor)
    proposal = proposals.propose(appeal.auction, changes, reason=reason, answer=required_answer(answer))
    return proposals.preview(
        appeal.auction, proposal, subject_id=appeal.pk, label=appeal.number, actor=actor, now=now
    )


@transaction.atomic
def uphold_appeal(*, appeal: Appeal, proposal: str, actor: User, now: datetime) -> Result:
    """Publish the previewed results, and answer the appeal."""
    require(actor, Permission.RUN_AUCTIONS)
    auction = locked(appeal.auction)
    _require_upholder(locked(appeal), actor)
    proposed = proposals.Proposal.opened(proposal, appeal.pk)
    result = proposals.publish(auction, proposed, actor=actor, now=now)
    store_answer(appeal, answer=proposed.answer, correction=result, actor=actor, now=now)
    return result


def _require_upholder(appeal: Appeal, actor: User) -> None:
    """Or one officer could correct final results alone, by recording an appeal that nobody made."""
    require_unanswered(appeal)
    if appeal.recorded_by_id == actor.pk:
        raise Forbidden(
            "same_officer", _("You recorded this appeal, so another officer must correct the results.")
        )
