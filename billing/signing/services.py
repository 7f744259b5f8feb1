"""An issued act's way through signing. Its kind's table of transitions has the order of the steps."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from billing.acts import events
from billing.acts.documents import file_stem, render_refusal
from billing.acts.models import Act
from billing.acts.parties import side_of
from billing.acts.steps import begin_step, require_step
from billing.cases.chasing import end_chase
from billing.cases.models import Case
from billing.cases.terms import start_term
from billing.payments.following import follow_case
from billing.rules.flow import IN_REVIEW, State, Step
from billing.signatures.models import Signature
from billing.signatures.selectors import standing_signature
from billing.signatures.services import Proof, take_signature
from billing.signing.closing import bind, close_unsigned
from billing.signing.obstacles import require_current, signing_obstacles
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.event import Event
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.selectors import tasks_of
from core.deadlines.services import meet_all
from core.files.services import store_document
from core.rules.field_checks import invalid, require_between
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import kyiv_date


def submit_act(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    """The company's signature."""
    _sign(act, Step.SUBMIT, events.ACT_SUBMITTED, proof, actor=actor, now=now)


def sign_act(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    """The operator's."""
    _sign(act, Step.SIGN, events.ACT_SIGNED, proof, actor=actor, now=now)


@transaction.atomic
def _sign(act: Act, step: Step, event: Event, proof: Proof, *, actor: User, now: datetime) -> None:
    state = begin_step(act, step, actor)
    require_current(act)
    readers = act.case.side(is_operator=not actor.is_operator)
    if state == State.SIGNED:
        _countersign(act, proof, actor=actor, now=now)
        record(event, subject=act, actor=actor, now=now, notify=readers)
        bind(act, state, now=now)
    else:
        due_at, details = _send(act, state, proof, actor=actor, now=now), {"is_late": act.is_late}
        record(event, subject=act, actor=actor, now=now, details=details, notify=readers, due_at=due_at)


def _send(act: Act, state: State, proof: Proof, *, actor: User, now: datetime) -> datetime:
    """Gives the end of the other party's term."""
    case, signature = act.case, _take_signature(act, proof, actor=actor, now=now)
    terms = case.kind.terms
    was_in_time = case.acts.filter(submitted_at__isnull=False, is_late=False).exists()
    if case.act_deadline and not (act.correction or was_in_time):
        act.is_late = signature.signed_date >= kyiv_date(case.act_deadline.due_at)
    meet_all(case, terms.act, terms.new_act, now=now)
    end_chase(case, now=now)
    # A timer locks its term's subject, and silence needs the case's lock before the act's.
    subject = case if terms.review.lapses else act
    act.review_deadline = start_term(
        terms.review, subject=subject, case=case, url=act.get_absolute_url(), now=now
    )
    act.state, act.submitted_at = state, now
    act.save()
    return act.review_deadline.due_at


def _countersign(act: Act, proof: Proof, *, actor: User, now: datetime) -> None:
    _require_not_silent(act, now)
    if actor.is_operator and (faults := signing_obstacles(act)):
        raise OutOfOrder("signature_unchecked", _("The act can't be signed yet."), faults=faults)
    signature = _take_signature(act, proof, actor=actor, now=now)
    if theirs := standing_signature(act.issued.pdf, by_operator=not actor.is_operator):
        if act.case.kind.is_signed_one_way and signature.is_paper != theirs.is_paper:
            message = _(
                "Both parties sign in the same way, and the operator has signed with a qualified signature."
            )
            if theirs.is_paper:
                message = _("Both parties sign in the same way, and the operator has signed on paper.")
            raise invalid("signature", message, code="other_way", clause="5.9")
        require_between(signature.signed_date, field="signed_date", first=theirs.signed_date, now=now)
    act.signed_date = signature.signed_date


def _require_not_silent(act: Act, now: datetime) -> None:
    """The clock ends the term, even if its timer hasn't run yet."""
    if act.is_open and act.review_deadline and act.review_deadline.term.lapses:
        deadlines.require_in_time(act.review_deadline, now=now)


def _take_signature(act: Act, proof: Proof, *, actor: User, now: datetime) -> Signature:
    edrpou = act.issued.parties[side_of(is_operator=actor.is_operator)]["edrpou"]
    return take_signature(proof, case=act.case, document=act.issued.pdf, edrpou=edrpou, actor=actor, now=now)


def sign_by_silence(case: Case, *, due_at: datetime, now: datetime) -> None:
    """The `on_due` of a kind's review term."""
    act = locked(case.acts.get(state=State.SENT))
    act.is_tacit, act.signed_date = True, kyiv_date(due_at - timedelta.resolution)
    record(events.SIGNED_BY_SILENCE, subject=act, actor=None, now=due_at, notify=case.both_sides)
    bind(act, case.kind.flow.state_after(State.SENT, Step.SILENCE), now=due_at)


def withdrawal_of(act: Act) -> Step:
    return Step.RECALL if act.case.kind.flow.starts_with_operator else Step.WITHDRAW


@transaction.atomic
def withdraw_act(*, act: Act, actor: User, now: datetime, reason: str = "") -> None:
    state = begin_step(act, withdrawal_of(act), actor)
    _require_not_silent(act, now)
    readers = act.case.side(is_operator=not actor.is_operator) if act.state in IN_REVIEW else ()
    close_unsigned(act, state, now=now)
    record(events.ACT_WITHDRAWN, subject=act, actor=actor, now=now, reason=reason.strip(), notify=readers)


def refuse_act(*, act: Act, defects: Sequence[str], actor: User, now: datetime) -> None:
    with _objecting(act, Step.REFUSE, defects, actor=actor, now=now) as (state, reason):
        deadlines.meet(act.review_deadline, now=now)
        due_at, readers = close_unsigned(act, state, now=now), act.case.accountants
        record(
            events.ACT_REFUSED,
            subject=act,
            actor=actor,
            now=now,
            reason=reason,
            notify=readers,
            due_at=due_at,
        )


def dispute_act(*, act: Act, defects: Sequence[str], actor: User, now: datetime) -> None:
    """It ends when the company signs after all, or with a correcting act."""
    with _objecting(act, Step.DISPUTE, defects, actor=actor, now=now) as (state, reason):
        _require_not_silent(act, now)
        act.disputed_date, officers = kyiv_date(now), act.case.side(is_operator=True)
        record(events.ACT_DISPUTED, subject=act, actor=actor, now=now, reason=reason, notify=officers)
        bind(act, state, now=now)


@contextmanager
def _objecting(
    act: Act, step: Step, defects: Sequence[str], *, actor: User, now: datetime
) -> Iterator[tuple[State, str]]:
    """A transaction in which the act has its defects and their PDF, which is made before the locks are taken."""
    require_step(act, step, actor)
    listed, clause = (
        [each.strip() for each in defects if each.strip()],
        act.case.kind.flow.transition(step).clause,
    )
    reason = required_text("\n".join(listed), field="defects", message=_("List the defects."), clause=clause)
    pdf = render_refusal(act, listed, by_operator=actor.is_operator, day=kyiv_date(now))
    with transaction.atomic():
        state, name = begin_step(act, step, actor), f"{file_stem(act.issued)}-{step}.pdf"
        act.defects, act.refusal = listed, store_document(pdf, name=name, company_id=act.provider_id, now=now)
        act.save()
        yield state, reason


@transaction.atomic
def sign_again(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    """In place of this party's signature on a signed act, which was found invalid."""
    case = locked(act.case)
    require_lost_signature(locked(act), actor)
    _take_signature(act, proof, actor=actor, now=now)
    readers = case.side(is_operator=not actor.is_operator)
    record(events.SIGNED_AGAIN, subject=act, actor=actor, now=now, notify=readers)
    follow_case(case, now=now, mends_own_slip=actor.is_operator)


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
