"""The act of many units, which a worker issues. It takes its job's id, so its address is known at once."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.accounts.models import User
from core.jobs.models import Job
from core.jobs.work import Preparing, WorkFailed, long_work
from core.rules.refusals import OutOfOrder
from settlement.acts.issuing import draft_act, issue_act, require_issuer, require_same
from settlement.acts.models import Act
from settlement.decades.models import Settlement
from settlement.decades.selectors import act_for, settlements_for

MOST_LINES_AT_ONCE = 10


def order_act(
    *, settlement: Settlement, actor: User, now: datetime, seen: str | None = None, **signer: Any
) -> Act:
    """As `issue_act`, but it raises `Preparing` where a worker will issue the act."""
    require_issuer(settlement, actor)
    draft = draft_act(settlement, now=now)
    require_same(draft, seen)
    if len(draft.issued.lines) <= MOST_LINES_AT_ONCE:
        return issue_act(settlement=settlement, actor=actor, now=now, seen=draft.identity, **signer)
    subjects = {"settlement_id": str(settlement.pk), "actor_id": str(actor.pk)}
    return _act_of(issue.finished(now=now, seen=draft.identity, **subjects, **signer), actor)


def ordered_act(user: User, act_id: UUID) -> Act:
    """As `act_for`, but an act that was left to a worker gives its progress, or why it wasn't issued."""
    job = Job.objects.filter(pk=act_id, work_code=issue.code).first()
    if job and settlements_for(user).filter(pk=job.arguments["settlement_id"]).exists():
        return _act_of(job, user)
    return act_for(user, act_id)


def ordered_for(act_id: UUID) -> Settlement:
    return Settlement.objects.get(pk=Job.objects.get(pk=act_id).arguments["settlement_id"])


def _act_of(job: Job, user: User) -> Act:
    if Act.objects.filter(pk=job.pk).exists():
        return act_for(user, job.pk)
    if not job.ended_at:
        raise Preparing(job)
    if job.outcome:
        raise OutOfOrder(job.outcome["code"], job.outcome["message"])
    message = _("The act couldn't be made, and nothing was saved. Try again in a minute.")
    raise WorkFailed("work_failed", job.failure or str(message))


@long_work("act.issue", _("Issuing the act"))
def issue(job: Job, *, settlement_id: str, actor_id: str, **options: str) -> dict[str, Any] | None:
    """Its outcome is the refusal, if the inputs or the decade's acts changed while it waited."""
    if Act.objects.filter(pk=job.pk).exists():
        return None  # An earlier attempt was cut short after it had issued the act.
    settlement, actor = Settlement.objects.get(pk=settlement_id), User.objects.get(pk=actor_id)
    try:
        issue_act(settlement=settlement, actor=actor, now=timezone.now(), act_id=job.pk, **options)
    except OutOfOrder as refusal:
        return {"code": refusal.code, "message": refusal.message}
    return None
