"""The act of many units, which a worker issues. It takes its job's id, so its address is known at once."""

from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.acts.issuing import Draft, Particulars, draft_act, fill_in, issue_draft
from billing.acts.models import Act
from billing.acts.selectors import act_for
from billing.cases.models import Case
from billing.cases.selectors import cases_for
from core.accounts.models import User
from core.jobs.models import Job
from core.jobs.work import Preparing, WorkFailed, long_work
from core.rules.refusals import OutOfOrder

MOST_LINES_AT_ONCE = 10


def order_act(draft: Draft, particulars: Particulars, *, actor: User) -> Act:
    """As `issue_draft`, but it raises `Preparing` where a worker will issue the act."""
    if len(draft.issued.lines) <= MOST_LINES_AT_ONCE:
        return issue_draft(draft, particulars, actor=actor)
    fill_in(draft, particulars)  # so that bad input is refused here
    subjects = {"settlement_id": str(draft.act.case_id), "actor_id": str(actor.pk)}
    job = issue.finished(
        now=draft.issued.created_at, seen=draft.identity, **subjects, **particulars._asdict()
    )
    return _act_of(job, actor)


def ordered_act(user: User, act_id: UUID) -> Act:
    """As `act_for`, but an act that was left to a worker gives its progress, or why it wasn't issued."""
    job = Job.objects.filter(pk=act_id, work_code=issue.code).first()
    if job and cases_for(user).filter(pk=job.arguments["settlement_id"]).exists():
        return _act_of(job, user)
    return act_for(user, act_id)


def ordered_for(act_id: UUID) -> Case:
    return Case.objects.get(pk=Job.objects.get(pk=act_id).arguments["settlement_id"])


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
def issue(
    job: Job, *, settlement_id: str, actor_id: str, seen: str, **particulars: Any
) -> dict[str, Any] | None:
    """Its outcome is the refusal, if the inputs or the case's acts changed while it waited."""
    if Act.objects.filter(pk=job.pk).exists():
        return None  # An earlier attempt was cut short after it had issued the act.
    case, actor = Case.objects.get(pk=settlement_id), User.objects.get(pk=actor_id)
    try:
        draft = draft_act(case, actor=actor, now=timezone.now(), seen=seen)
        issue_draft(draft, Particulars(**particulars), actor=actor, act_id=job.pk)
    except OutOfOrder as refusal:
        return {"code": refusal.code, "message": refusal.message}
    return None
