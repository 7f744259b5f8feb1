"""Payments, refunds and their reversal (8.3, 8.4)."""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from billing.acts.lost_signatures import doubts_about_new_signature
from billing.cases.models import SEVERAL_CASES, Case
from billing.ledger.models import Book, Document
from billing.ledger.services import Leg, post
from billing.payments import events
from billing.payments.account import Account
from billing.payments.following import follow_payments, sum_text
from billing.payments.models import Payment, Unallocated
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.event import Event
from core.audit.services import record
from core.cautions import caution
from core.db.locks import lock, locked
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.field_checks import invalid, require_between
from core.rules.refusals import Fault, OutOfOrder, Refusal, required_text
from core.rules.trading_time import kyiv_date

# Bank statements stand above payments, and join these at start-up.
DOUBTS_ABOUT_TYPING: list[Callable[[Case, int, date], Iterable[Fault]]] = []
AFTER_REVERSAL: list[Callable[[Payment, User, datetime], None]] = []


@transaction.atomic
def record_payment(
    *,
    case: Case,
    amount: int,
    paid_date: date,
    reference: str,
    actor: User,
    now: datetime,
    out_of: Unallocated | None = None,
    through: Book = Book.BANK,
    is_in_statement: bool = False,
) -> Payment:
    account = _checked_account(case, amount, paid_date, reference, actor, now, out_of)
    if not (out_of or is_in_statement):
        _check_typed(account, amount, paid_date, reference, through)
    if amount > account.payable:
        raise _why_unpayable(account, amount)
    caution(doubt for debt in account.debts if debt.unpaid for doubt in doubts_about_new_signature(debt.act))
    caution(case.kind.doubts_before_payment(case))
    event = events.FULLY_PAID if amount == account.outstanding + account.withheld else events.PART_PAID
    facts = {"purpose": Payment.Purpose.PAYMENT, "amount": amount, "paid_date": paid_date}
    facts |= {"out_of": out_of, "through": Book.UNALLOCATED if out_of else through}
    return _enter(account, event, reference=reference, actor=actor, **facts)


def _why_unpayable(account: Account, amount: int) -> Refusal:
    left = formats.uah(account.payable)
    if not account.payable and (waiting := [debt for debt in account.debts if debt.unpaid]):
        if waiting[0].act.lacks_signatures:
            message = _("A signature on act %s was found invalid. Payment waits until it is signed again.")
            return OutOfOrder("signature_rejected", message % waiting[0].act.issued.number, clause="8.3")
        message = _(
            "Payment waits for the provider's invoice and, if it pays VAT, its registered tax invoice."
        )
        return OutOfOrder("not_invoiced", message, clause="8.3")
    if account.payable == account.outstanding and amount <= account.outstanding + account.withheld:
        message = _(
            "A correction takes away a part of the signed act. Until it is settled, only %s UAH can be paid."
        )
        return invalid("amount", message % left, code="correction_pending")
    return invalid("amount", _("Only %s UAH is left to pay.") % left, code="above_debt")


@transaction.atomic
def record_refund(
    *,
    case: Case,
    amount: int,
    paid_date: date,
    reference: str,
    actor: User,
    now: datetime,
    out_of: Unallocated | None = None,
    through: Book = Book.BANK,
    is_in_statement: bool = False,
) -> Payment:
    """What the payee returns of a period that comes to less than was paid, with or without a correcting act."""
    account = _checked_account(case, amount, paid_date, reference, actor, now, out_of)
    if not (out_of or is_in_statement):
        _check_typed(account, -amount, paid_date, reference, through)
    if amount > account.overpaid:
        raise invalid(
            "amount", _("Only %s UAH was overpaid.") % formats.uah(account.overpaid), code="above_debt"
        )
    facts = {"purpose": Payment.Purpose.REFUND, "amount": -amount, "paid_date": paid_date}
    facts |= {"out_of": out_of, "through": Book.UNALLOCATED if out_of else through}
    return _enter(account, events.REFUNDED, reference=reference, actor=actor, **facts)


@transaction.atomic
def reverse_payment(
    *, payment: Payment, reason: str, actor: User, now: datetime, with_other_leg: bool = False
) -> Payment:
    require(actor, Permission.SETTLE)
    if payment.through == Book.SET_OFF and not with_other_leg:
        raise OutOfOrder("part_of_set_off", _("This is one half of a set-off. Reverse the set-off itself."))
    if payment.through == Book.SPECIAL:
        message = _("A statement of the balancing market booked this. Only the bank's return reverses it.")
        raise OutOfOrder("booked_elsewhere", message)
    account = Account.load(locked(payment.case), now)
    if not any(each == payment and each.stands for each in account.payments):
        raise OutOfOrder("already_reversed", _("This entry is a reversal, or is already reversed."))
    if payment.amount > account.paid:
        raise OutOfOrder("refunded", _("Part of this payment was refunded. Reverse the refund first."))
    reason = required_text(reason, field="reason", message=_("Say what was wrong with the entry."))
    facts = {"purpose": Payment.Purpose.REVERSAL, "amount": -payment.amount, "paid_date": kyiv_date(now)}
    facts |= {"out_of": payment.out_of, "through": payment.through}
    reversal = _enter(
        account, events.PAYMENT_REVERSED, reference=reason, actor=actor, reverses=payment, **facts
    )
    for follow in AFTER_REVERSAL:
        follow(payment, actor, now)
    return reversal


def record_moved(
    *,
    case: Case,
    amount: int,
    day: date,
    reference: str,
    by: User,
    now: datetime,
    reverses: Payment | None = None,
) -> Payment:
    """For a kind with its own bank, once the act binds: money that has moved, whatever the act leaves to pay.

    `amount` is from the payer to the payee. The case is locked.
    """
    account, purpose = Account.load(case, now), Payment.Purpose
    if reverses:
        event, kind = events.PAYMENT_REVERSED, purpose.REVERSAL
    elif amount < 0:
        event, kind = events.REFUNDED, purpose.REFUND
    else:
        event, kind = (
            events.FULLY_PAID if amount >= account.outstanding else events.PART_PAID,
            purpose.PAYMENT,
        )
    facts = {
        "purpose": kind,
        "amount": amount,
        "paid_date": day,
        "through": Book.SPECIAL,
        "reverses": reverses,
    }
    return _enter(account, event, reference=reference, actor=by, **facts)


def _checked_account(
    case: Case,
    amount: int,
    paid_date: date,
    reference: str,
    actor: User,
    now: datetime,
    out_of: Unallocated | None,
) -> Account:
    require(actor, Permission.SETTLE)
    lock(
        SEVERAL_CASES, shared=True
    )  # A statement that is being booked must see this entry, or be seen by it.
    account = Account.load(locked(case), now)
    if not account.signed:
        raise OutOfOrder("no_signed_act", _("No act of this period is signed by both parties."), clause="8.3")
    required_text(reference, field="reference", message=_("Give the number."))
    if amount <= 0:
        raise invalid("amount", _("Give a number above 0."))
    first_date = max(account.signed[0].issued.date, out_of.date if out_of else date.min)
    require_between(paid_date, field="paid_date", first=first_date, now=now)
    return account


def _check_typed(account: Account, amount: int, paid_date: date, reference: str, through: Book) -> None:
    """A statement's entry is known to be new. What a person types may not be."""
    if any(
        each.stands and (each.reference, each.paid_date) == (reference.strip(), paid_date)
        for each in account.payments
    ):
        raise OutOfOrder("already_recorded", _("This payment order is already recorded for this period."))
    if through == Book.BANK:
        caution(doubt for doubts in DOUBTS_ABOUT_TYPING for doubt in doubts(account.case, amount, paid_date))


def _enter(account: Account, event: Event, *, reference: str, actor: User, **facts: Any) -> Payment:
    case, now = account.case, account.now
    payment = Payment(
        case=case,
        number=len(account.payments) + 1,
        reference=reference.strip(),
        created_by=actor,
        created_at=now,
        **facts,
    )
    if payment.out_of and not payment.reverses:
        _require_left(locked(payment.out_of), payment)
    payment.save()
    _post(payment)
    reason, readers = f"{sum_text(payment.amount)} · {payment.reference}", case.accountants
    details = {"amount": uah_text(payment.amount)}
    record(event, subject=case, actor=actor, now=now, reason=reason, details=details, notify=readers)
    follow_payments(case, now=now, mends_own_slip=payment.reverses is not None)
    return payment


def _require_left(money: Unallocated, payment: Payment) -> None:
    incoming, left = -payment.case.outward * payment.amount, money.left
    if money.company_id not in (None, payment.case.provider_id):
        raise OutOfOrder("other_company", _("This money is another company's."))
    if incoming * money.amount < 0:
        raise OutOfOrder("other_direction", _("This money went the other way."))
    if abs(incoming) > abs(left):
        message = _("Only %s UAH of this money is unallocated.") % formats.uah(abs(left))
        raise invalid("amount", message, code="above_unallocated")


def _post(payment: Payment) -> None:
    case, outgoing = payment.case, payment.case.outward * payment.amount
    owner = payment.out_of.company_id if payment.out_of else case.provider_id
    post(
        Leg(Book.COMPANY, outgoing, case.provider_id, case.pk),
        Leg(Book(payment.through), -outgoing, owner, case.pk),
        source_id=payment.pk,
        document=Document(payment.purpose),
        reference=payment.reference,
        day=(payment.reverses or payment).paid_date,
        now=payment.created_at,
    )
