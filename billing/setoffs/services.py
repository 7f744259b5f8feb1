"""Either party proposes a set-off, and the other confirms or declines it."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES, Case
from billing.cases.terms import remind
from billing.ledger.models import Book
from billing.payments.following import sum_text
from billing.payments.services import record_payment, record_refund, reverse_payment
from billing.setoffs import events
from billing.setoffs.models import SetOff
from billing.setoffs.selectors import due_debts
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.event import Event
from core.audit.services import record
from core.cautions import caution, noting
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.field_checks import invalid
from core.rules.refusals import Fault, OutOfOrder, required_text
from core.rules.trading_time import kyiv_date

State = SetOff.State


def require_party(actor: User, company_id: object = None) -> None:
    if actor.is_operator:
        require(actor, Permission.SETTLE)
    else:
        require(actor, Permission.ACCOUNT, company_id=company_id)


@transaction.atomic
def propose_set_off(
    *, operators_debt: Case, companys_debt: Case, amount: int | None = None, actor: User, now: datetime
) -> SetOff:
    """Without an `amount`, for the smaller debt."""
    company = operators_debt.provider
    require_party(actor, company.pk)
    if companys_debt.provider_id != company.pk:
        raise invalid("companys_debt", _("Both debts must be with one company."), code="other_company")
    lock(SEVERAL_CASES, then=[operators_debt.pk, companys_debt.pk])
    debts = {"operators_debt": operators_debt, "companys_debt": companys_debt}
    if company.set_offs.filter(**debts, state=State.PROPOSED).exists():
        raise OutOfOrder("already_proposed", _("A set-off of these two debts is waiting for its answer."))
    amount, doubts = _checked(operators_debt, companys_debt, amount, now)
    if actor.is_operator:
        caution(doubts)
    set_off = company.set_offs.create(
        **debts,
        serial=company.set_offs.count() + 1,
        amount=amount,
        by_operator=actor.is_operator,
        known_doubts=[doubt.code for doubt in doubts if actor.is_operator],
        created_by=actor,
        created_at=now,
    )
    term = events.COMPANY_ANSWER if actor.is_operator else events.OPERATOR_ANSWER
    due_at = remind(term, subject=set_off, case=operators_debt, now=now).due_at
    _tell(set_off, events.PROPOSED, actor=actor, now=now, due_at=due_at)
    return set_off


def _checked(ours: Case, theirs: Case, amount: int | None, now: datetime) -> tuple[int, list[Fault]]:
    due = {(debt.case.pk, debt.is_operators_debt): debt for debt in due_debts(ours.provider_id, now)}
    debts = [due[key] for key in ((ours.pk, True), (theirs.pk, False)) if key in due]
    if len(debts) < 2:
        message = _("Both debts must be payable now, and not yet paid or in a payment order.")
        raise OutOfOrder("not_due", message)
    most = min(debt.amount for debt in debts)
    if amount is not None and amount <= 0:
        raise invalid("amount", _("Give a number above 0."))
    if amount is not None and amount > most:
        raise invalid("amount", _("Only %s UAH can be set off now.") % formats.uah(most), code="above_debt")
    return amount or most, [doubt for debt in debts for doubt in debt.doubts]


@transaction.atomic
def confirm_set_off(*, set_off: SetOff, actor: User, now: datetime) -> None:
    """Its two payments are recorded in the name of the officer who agreed to it, first or second."""
    _begin(set_off, actor)
    if actor.is_operator == set_off.by_operator:
        raise OutOfOrder("own_proposal", _("Only the other party can confirm a set-off."))
    amount, doubts = _checked(set_off.operators_debt, set_off.companys_debt, set_off.amount, now)
    officer = actor if actor.is_operator else set_off.created_by
    if actor.is_operator:
        caution(doubts)
    elif not (officer.is_active and officer.can(Permission.SETTLE)) or any(
        doubt.code not in set_off.known_doubts for doubt in doubts
    ):
        message = _("Something has changed on the operator's side. Decline this set-off and propose it anew.")
        raise OutOfOrder("proposal_outdated", message)
    entry = {"amount": amount, "paid_date": kyiv_date(now), "reference": f"Залік № {set_off.number}"}
    with noting():  # Each payment would raise the same doubts again.
        for case, by_operator in ((set_off.operators_debt, True), (set_off.companys_debt, False)):
            pay = record_payment if case.operator_pays == by_operator else record_refund
            set_off.payments.add(pay(case=case, through=Book.SET_OFF, actor=officer, now=now, **entry))  # type: ignore[arg-type]
    _answer(set_off, State.CONFIRMED, events.CONFIRMED, actor=actor, now=now)


@transaction.atomic
def decline_set_off(*, set_off: SetOff, reason: str, actor: User, now: datetime) -> None:
    """The party that proposed it withdraws it."""
    _begin(set_off, actor)
    set_off.reason = required_text(reason, field="reason", message=_("Give the reason."))
    if actor.is_operator == set_off.by_operator:
        deadlines.drop_all(set_off, now=now)
        _answer(set_off, State.WITHDRAWN, events.WITHDRAWN, actor=actor, now=now)
    else:
        _answer(set_off, State.DECLINED, events.DECLINED, actor=actor, now=now)


@transaction.atomic
def reverse_set_off(*, set_off: SetOff, reason: str, actor: User, now: datetime) -> None:
    """For one that was made by mistake. Both debts come back."""
    require(actor, Permission.SETTLE)
    if _locked(set_off).state != State.CONFIRMED:
        raise OutOfOrder("not_confirmed", _("Only a confirmed set-off can be reversed."))
    for payment in set_off.payments.all():
        reverse_payment(payment=payment, reason=reason, actor=actor, now=now, with_other_leg=True)
    set_off.state, set_off.reason = State.REVERSED, reason.strip()
    set_off.save()
    _tell(set_off, events.REVERSED, actor=actor, now=now)


def _locked(set_off: SetOff) -> SetOff:
    lock(SEVERAL_CASES, then=[set_off.operators_debt_id, set_off.companys_debt_id])
    return locked(set_off)


def _begin(set_off: SetOff, actor: User) -> None:
    require_party(actor, set_off.company_id)
    if not _locked(set_off).is_open:
        raise OutOfOrder("already_answered", _("This set-off already has its answer."))


def _answer(set_off: SetOff, state: State, event: Event, *, actor: User, now: datetime) -> None:
    set_off.state, set_off.answered_by, set_off.answered_at = state, actor, now
    set_off.save()
    deadlines.meet_all(set_off, events.COMPANY_ANSWER, events.OPERATOR_ANSWER, now=now)
    _tell(set_off, event, actor=actor, now=now)


def _tell(
    set_off: SetOff, event: Event, *, actor: User, now: datetime, due_at: datetime | None = None
) -> None:
    record(
        event,
        subject=set_off,
        actor=actor,
        now=now,
        reason=" · ".join(filter(None, [sum_text(set_off.amount), set_off.reason])),
        details={"amount": uah_text(set_off.amount)},
        notify=set_off.operators_debt.side(is_operator=not actor.is_operator),
        due_at=due_at,
    )
