"""The operator's request for more information about an act, and its answer (8.2)."""

from collections.abc import Sequence
from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from billing.acts import events
from billing.acts.models import Act, InformationRequest
from billing.acts.steps import begin_step
from billing.rules.flow import Step
from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.deadlines import services as deadlines
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules.refusals import required_text


@transaction.atomic
def ask_for_information(*, act: Act, question: str, actor: User, now: datetime) -> None:
    """The operator's own term runs on meanwhile."""
    state, case = begin_step(act, Step.ASK, actor), act.case
    question = required_text(question, field="question", message=_("Say what information is needed."))
    deadline = deadlines.start(events.INFORM, subject=act, company_id=case.provider_id, now=now)
    InformationRequest.objects.create(act=act, question=question, asked_at=now, deadline=deadline)
    act.state = state
    act.save()
    readers, due_at = case.accountants, deadline.due_at
    record(
        events.INFORMATION_ASKED,
        subject=act,
        actor=actor,
        now=now,
        reason=question,
        notify=readers,
        due_at=due_at,
    )


@transaction.atomic
def give_information(
    *, act: Act, answer: str, actor: User, now: datetime, documents: Sequence[File] = ()
) -> None:
    """A late answer is taken, and shown as a ground for refusal."""
    act.state = begin_step(act, Step.ANSWER, actor)
    request = act.requests.get(answered_at=None)
    request.answer = required_text(answer, field="answer", message=_("Write the answer."))
    request.answered_at, company_id = now, act.case.provider_id
    request.files.set(
        [store_upload(file, kind=DOCUMENT, actor=actor, now=now, company_id=company_id) for file in documents]
    )
    request.save()
    act.save()
    deadlines.meet(request.deadline, now=now)
    officers, details = staff_with(Permission.SETTLE), {"is_late": request.is_late}
    record(
        events.INFORMATION_GIVEN,
        subject=act,
        actor=actor,
        now=now,
        reason=request.answer,
        details=details,
        notify=officers,
    )
