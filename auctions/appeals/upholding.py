"""Upholding an appeal: preview a correction of the results, then confirm exactly that one."""

from datetime import datetime

from django.db import transaction

from auctions.appeals import proposals
from auctions.appeals.models import Appeal
from auctions.appeals.rulings import Changes
from auctions.appeals.services import require_unanswered, required_answer, store_answer
from auctions.results.models import Result
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.db.locks import locked


def preview_correction(
    *, appeal: Appeal, changes: Changes, reason: str, answer: str, actor: User, now: datetime
) -> proposals.Preview:
    require(actor, Permission.RUN_AUCTIONS)
    appeal.refresh_from_db()
    require_unanswered(appeal)
    proposal = proposals.propose(appeal.auction, changes, reason=reason, answer=required_answer(answer))
    return proposals.preview(
        appeal.auction, proposal, subject_id=appeal.pk, label=appeal.number, actor=actor, now=now
    )


@transaction.atomic
def uphold_appeal(*, appeal: Appeal, proposal: str, actor: User, now: datetime) -> Result:
    """Publish the previewed results, and answer the appeal."""
    require(actor, Permission.RUN_AUCTIONS)
    auction = locked(appeal.auction)
    require_unanswered(locked(appeal))
    proposed = proposals.Proposal.opened(proposal, appeal.pk)
    result = proposals.publish(auction, proposed, actor=actor, now=now)
    store_answer(appeal, answer=proposed.answer, correction=result, actor=actor, now=now)
    return result
