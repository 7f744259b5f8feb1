"""An issued act's way through signing (8.1, 8.2). `rules/act_flow.py` has the order of the steps."""

from collections.abc import Sequence
from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.selectors import tasks_of
from core.files.kinds import DOCUMENT
from core.files.models import StoredFile
from core.files.services import store_upload
from core.rules.refusals import Fault, OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from settlement import events
from settlement.acts.lost_signatures import side_of
from settlement.acts.models import Act, InformationRequest
from settlement.acts.steps import begin_step
from settlement.checks import require_between
from settlement.decades.chasing import end_chase
from settlement.decades.inputs import load_inputs
from settlement.decades.services import close_unsigned, follow_inputs, is_outdated
from settlement.decades.terms import drop_all, meet_all
from settlement.rules.act_flow import IN_REVIEW, Step
from settlement.signatures.models import Signature
from settlement.signatures.selectors import open_doubts, provider_signature
from settlement.signatures.services import Proof, take_signature


def _take_signature(act: Act, proof: Proof, *, actor: User, now: datetime) -> Signature:
    edrpou = act.issued.parties[side_of(is_operator=actor.is_operator)]["edrpou"]
    return take_signature(
        proof, settlement=act.settlement, document=act.issued.pdf, edrpou=edrpou, actor=actor, now=now
    )


@transaction.atomic
def submit_act(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    state, settlement = begin_step(act, Step.SUBMIT, actor), act.settlement
    _require_current(act)
    act.state = state
    signature = _take_signature(act, proof, actor=actor, now=now)
    was_in_time = settlement.acts.filter(submitted_at__isnull=False, is_late=False).exists()
    if settlement.act_deadline and not (act.correction or was_in_time):
        act.is_late = signature.signed_date >= kyiv_date(settlement.act_deadline.due_at)
    meet_all(settlement, events.SEND_ACT, events.SEND_NEW_ACT, now=now)
    end_chase(settlement, now=now)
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


def staleness(act: Act) -> list[Fault]:
    """An open act is withdrawn as its inputs change, but not by a change of the Register or an upgrade."""
    if not (act.is_open and is_outdated(act, load_inputs(act.settlement))):
        return []
    message = _(
        "The decade now comes to other figures than this act states. It must be withdrawn or refused, and a new one issued."
    )
    return [Fault(code="act_outdated", message=message)]


def _require_current(act: Act) -> None:
    for fault in staleness(act):
        raise OutOfOrder(fault.code, fault.message)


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
    _require_current(act)
    if faults := signing_obstacles(act):
        raise OutOfOrder("signature_unchecked", _("The act can't be signed yet."), faults=faults)
    signature, theirs = _take_signature(act, proof, actor=actor, now=now), provider_signature(act.issued.pdf)
    assert theirs is not None
    require_between(signature.signed_date, field="signed_date", first=theirs.signed_date, now=now)
    act.state, act.signed_date = state, signature.signed_date
    act.save()
    deadlines.meet(act.review_deadline, now=now)
    drop_all(act, events.INFORM, now=now)
    record(events.ACT_SIGNED, subject=act, actor=actor, now=now, notify=settlement.accountants)
    settlement.pays_vat = settlement.charges_vat
    follow_inputs(settlement, now=now)


@transaction.atomic
def sign_again(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    """In place of this party's signature on a signed act, which was found invalid."""
    settlement = locked(act.settlement)
    require_lost_signature(locked(act), actor)
    _take_signature(act, proof, actor=actor, now=now)
    readers = settlement.accountants if actor.is_operator else staff_with(Permission.SETTLE)
    record(events.SIGNED_AGAIN, subject=act, actor=actor, now=now, notify=readers)
    follow_inputs(settlement, now=now, mends_own_slip=actor.is_operator)


def may_sign_again(act: Act, user: User) -> bool:
    side = side_of(is_operator=user.is_operator)
    return side in act.lacks_signatures and events.SIGN_AGAIN[side] in tasks_of(user)


def require_lost_signature(act: Act, actor: User) -> None:
    if actor.is_operator:
        require(actor, Permission.SETTLE)
    else:
        require(actor, Permission.ACCOUNT, company_id=act.provider_id)
    if not may_sign_again(act, actor):
        raise OutOfOrder(
            "already_signed", _("Your side has no signature on this act that was found invalid.")
        )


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
