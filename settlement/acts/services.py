"""An issued act's way through signing (8.1, 8.2). `rules/act_flow.py` has the order of the steps."""

from collections.abc import Sequence
from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.deadlines import services as deadlines
from core.files.kinds import DOCUMENT
from core.files.models import StoredFile
from core.files.services import store_upload
from core.rules.refusals import Fault, OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from settlement import events
from settlement.acts.models import Act, InformationRequest
from settlement.acts.steps import begin_step
from settlement.checks import invalid, require_between
from settlement.decades.services import close_unsigned, follow_inputs
from settlement.decades.terms import drop_all, meet_all
from settlement.payments.services import follow_payments
from settlement.rules.act_flow import IN_REVIEW, Step
from settlement.signatures.models import Signature
from settlement.signatures.selectors import open_doubts, provider_signature
from settlement.signatures.services import Proof, take_signature


def _take_signature(act: Act, proof: Proof, *, actor: User, now: datetime) -> Signature:
    edrpou = act.issued.parties["operator" if actor.is_operator else "provider"]["edrpou"]
    return take_signature(
        proof, settlement=act.settlement, document=act.issued.pdf, edrpou=edrpou, actor=actor, now=now
    )


@transaction.atomic
def submit_act(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    act.state, settlement = begin_step(act, Step.SUBMIT, actor), act.settlement
    signature = _take_signature(act, proof, actor=actor, now=now)
    was_in_time = settlement.acts.filter(submitted_at__isnull=False, is_late=False).exists()
    if settlement.act_deadline and not (act.correction or was_in_time):
        act.is_late = signature.signed_date >= kyiv_date(settlement.act_deadline.due_at)
    meet_all(settlement, events.SEND_ACT, events.SEND_NEW_ACT, now=now)
    act.submitted_at, act.review_deadline = now, deadlines.start(events.REVIEW_ACT, subject=act, now=now)
    act.save()
    officers, due_at = staff_with(Permission.SETTLE), act.review_deadline.due_at
    details = {"is_late": act.is_late}
    record(
        events.ACT_SUBMITTED,
        subject=act,
        actor=actor,
        now=now,
        details=details,
        notify=officers,
        due_at=due_at,
    )


@transaction.atomic
def withdraw_act(*, act: Act, actor: User, now: datetime, reason: str = "") -> None:
    state = begin_step(act, Step.WITHDRAW, actor)
    officers = staff_with(Permission.SETTLE) if act.state in IN_REVIEW else ()
    close_unsigned(act, state, now=now)
    record(events.ACT_WITHDRAWN, subject=act, actor=actor, now=now, reason=reason.strip(), notify=officers)


@transaction.atomic
def ask_for_information(*, act: Act, question: str, actor: User, now: datetime) -> None:
    """The operator's own term runs on meanwhile."""
    state, settlement = begin_step(act, Step.ASK, actor), act.settlement
    if not settlement.edition.has_information_requests:
        message = _("Edition %s has no request for information. Sign the act, or refuse it.")
        raise OutOfOrder("not_in_edition", message % settlement.edition_code, clause="8.2")
    question = required_text(question, field="question", message=_("Say what information is needed."))
    deadline = deadlines.start(events.INFORM, subject=act, company_id=settlement.provider_id, now=now)
    InformationRequest.objects.create(act=act, question=question, asked_at=now, deadline=deadline)
    act.state = state
    act.save()
    readers, due_at = settlement.accountants, deadline.due_at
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
    request.answered_at, company_id = now, act.settlement.provider_id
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


def metering_documents(act: Act) -> list[StoredFile]:
    """The act's own metering, and the one in force if the signature on that was rejected."""
    if (own := act.issued.metering) is None:
        return []
    # Any later version gives the same volumes, or the act would be withdrawn.
    later = None if provider_signature(own.document) else act.settlement.metering_versions.last()
    return [own.document, later.document] if later else [own.document]


def signing_obstacles(act: Act) -> list[Fault]:
    """The operator signs only over signatures that the platform verified or an officer checked."""
    faults = []
    for document in [act.issued.pdf, *metering_documents(act)[-1:]]:
        signature = provider_signature(document)
        if signature is None:
            message = _("The provider's signature on “%s” was found invalid.") % document.name
            remedy = (
                _("The act must be withdrawn or refused, and a new one issued.")
                if document == act.issued.pdf
                else _("The provider must sign the metering again, under Inputs.")
            )
            faults.append(Fault(code="signature_rejected", message=f"{message} {remedy}"))
        else:
            faults += open_doubts(signature)
    return faults


@transaction.atomic
def sign_act(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    state, settlement = begin_step(act, Step.SIGN, actor), act.settlement
    if faults := signing_obstacles(act):
        raise OutOfOrder("signature_unchecked", _("The act can't be signed yet."), faults=faults)
    signature, theirs = _take_signature(act, proof, actor=actor, now=now), provider_signature(act.issued.pdf)
    assert theirs is not None
    require_between(signature.signed_date, field="signed_date", first=theirs.signed_date, now=now)
    if not signature.is_paper:
        _require_own_signer(signature, theirs)
    act.state, act.signed_date = state, signature.signed_date
    act.save()
    deadlines.meet(act.review_deadline, now=now)
    drop_all(act, events.INFORM, now=now)
    record(events.ACT_SIGNED, subject=act, actor=actor, now=now, notify=settlement.accountants)
    follow_inputs(settlement, now=now)
    follow_payments(settlement, now=now)


def _require_own_signer(ours: Signature, theirs: Signature) -> None:
    if all(signer in theirs.signers for signer in ours.signers):
        raise invalid("signature", _("This is the provider's own signature."), code="other_company")


@transaction.atomic
def refuse_act(*, act: Act, defects: Sequence[str], actor: User, now: datetime) -> None:
    state = begin_step(act, Step.REFUSE, actor)
    act.defects = [defect.strip() for defect in defects if defect.strip()]
    reason = required_text(
        "\n".join(act.defects), field="defects", message=_("List the defects."), clause="8.2"
    )
    act.save()
    deadlines.meet(act.review_deadline, now=now)
    due_at, readers = close_unsigned(act, state, now=now), act.settlement.accountants
    record(
        events.ACT_REFUSED, subject=act, actor=actor, now=now, reason=reason, notify=readers, due_at=due_at
    )
