"""Payments, and the terms that follow them (8.3, 8.4)."""

from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.event import Event
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.selectors import working_calendar
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from settlement import events
from settlement.acts.models import Act
from settlement.checks import invalid, require_between
from settlement.decades.inputs import load_inputs
from settlement.decades.models import Settlement
from settlement.decades.terms import drop_all, meet_all, remind
from settlement.payments.account import Account
from settlement.payments.models import Payment
from settlement.rules.ledger import payment_event_date


def follow_payments(settlement: Settlement, *, now: datetime) -> None:
    """Start and end the terms for invoices, payment and a refund. Call it with the settlement locked."""
    account = Account.load(settlement, now)
    _follow_refund(account)
    for debt in account.debts:
        act = locked(debt.act)
        if not debt.unpaid:
            drop_all(act, events.SEND_INVOICES, now=now)
            meet_all(act, events.PAY, now=now)
        elif not debt.is_payable:
            remind(events.SEND_INVOICES, subject=act, settlement=settlement, now=now)
        elif not deadlines.running(act, events.PAY).exists():
            meet_all(act, events.SEND_INVOICES, now=now)
            # After a reversal or a replaced invoice the term comes back, no shorter than it was.
            due_at = act.payment_deadline.due_at if act.payment_deadline else None
            act.payment_deadline = deadlines.start(
                events.PAY, subject=act, event_date=term_start(act), due_at=due_at, now=now
            )
            act.save()


def _follow_refund(account: Account) -> None:
    settlement, now = account.settlement, account.now
    if not account.overpaid:
        meet_all(settlement, events.REFUND, now=now)
    elif not deadlines.running(settlement, events.REFUND).exists():
        due_at = remind(events.REFUND, subject=settlement, settlement=settlement, now=now).due_at
        reason, readers = _sum_text(account.overpaid), settlement.accountants
        record(
            events.OVERPAID,
            subject=settlement,
            actor=None,
            now=now,
            reason=reason,
            notify=readers,
            due_at=due_at,
        )


@translation.override("uk")
def _sum_text(kopecks: int) -> str:
    """A reason is stored once for readers of both languages, so the sum is written as on the act."""
    return f"{formats.uah(kopecks)} ₴"


def term_start(act: Act) -> date:
    """The day from which payment is counted, by the invoices in force."""
    assert act.signed_date is not None
    assert act.invoice is not None
    assert act.tax_invoice is not None
    return payment_event_date(
        working_calendar(),
        signed=act.signed_date,
        invoiced=act.invoice.date,
        registered=act.tax_invoice.registered_date,
    )


def _checked_account(
    settlement: Settlement, amount: int, paid_date: date, reference: str, actor: User, now: datetime
) -> Account:
    require(actor, Permission.SETTLE)
    account = Account.load(locked(settlement), now)
    if not account.signed:
        raise OutOfOrder("no_signed_act", _("No act of this decade is signed by both parties."), clause="8.3")
    required_text(reference, field="reference", message=_("Give the number."))
    if amount <= 0:
        raise invalid("amount", _("Give a number above 0."))
    require_between(paid_date, field="paid_date", first=account.signed[0].issued.date, now=now)
    if any(
        each.stands and (each.reference, each.paid_date) == (reference.strip(), paid_date)
        for each in account.payments
    ):
        raise OutOfOrder("already_recorded", _("This payment order is already recorded for this decade."))
    return account


@transaction.atomic
def record_payment(
    *, settlement: Settlement, amount: int, paid_date: date, reference: str, actor: User, now: datetime
) -> Payment:
    account = _checked_account(settlement, amount, paid_date, reference, actor, now)
    if account.outstanding and not account.payable:
        message = _("Payment waits for the provider's invoice and its registered tax invoice.")
        raise OutOfOrder("not_invoiced", message, clause="8.3")
    if amount > account.payable:
        message = _("Only %s UAH is left to pay.") % formats.uah(account.payable)
        raise invalid("amount", message, code="above_debt")
    _require_still_owed(account, amount)
    event = events.FULLY_PAID if amount == account.outstanding else events.PART_PAID
    facts = {"purpose": Payment.Purpose.PAYMENT, "amount": amount, "paid_date": paid_date}
    return _enter(account, event, reference=reference, actor=actor, **facts)


def _require_still_owed(account: Account, amount: int) -> None:
    """Hours that a correction took away may be another provider's by now, and would be paid twice."""
    calculation = load_inputs(account.settlement).calculation if account.settlement.needs_correction else None
    if calculation and amount > (left := max(calculation.totals.gross - account.paid, 0)):
        message = _(
            "The decade now comes to less than its signed act states. Until the correcting act is signed, only %s UAH can be paid."
        )
        raise invalid("amount", message % formats.uah(left), code="correction_pending")


@transaction.atomic
def record_refund(
    *, settlement: Settlement, amount: int, paid_date: date, reference: str, actor: User, now: datetime
) -> Payment:
    """What the provider returns after a correcting act has lowered a paid decade."""
    account = _checked_account(settlement, amount, paid_date, reference, actor, now)
    if amount > account.overpaid:
        raise invalid(
            "amount", _("Only %s UAH was overpaid.") % formats.uah(account.overpaid), code="above_debt"
        )
    facts = {"purpose": Payment.Purpose.REFUND, "amount": -amount, "paid_date": paid_date}
    return _enter(account, events.REFUNDED, reference=reference, actor=actor, **facts)


@transaction.atomic
def reverse_payment(*, payment: Payment, reason: str, actor: User, now: datetime) -> Payment:
    require(actor, Permission.SETTLE)
    account = Account.load(locked(payment.settlement), now)
    if not any(each == payment and each.stands for each in account.payments):
        raise OutOfOrder("already_reversed", _("This entry is a reversal, or is already reversed."))
    if payment.amount > account.paid:
        raise OutOfOrder("refunded", _("Part of this payment was refunded. Reverse the refund first."))
    reason = required_text(reason, field="reason", message=_("Say what was wrong with the entry."))
    facts = {"purpose": Payment.Purpose.REVERSAL, "amount": -payment.amount, "paid_date": kyiv_date(now)}
    return _enter(account, events.PAYMENT_REVERSED, reference=reason, actor=actor, reverses=payment, **facts)


def _enter(account: Account, event: Event, *, reference: str, actor: User, **facts: Any) -> Payment:
    settlement, now = account.settlement, account.now
    payment = Payment.objects.create(
        settlement=settlement,
        number=len(account.payments) + 1,
        reference=reference.strip(),
        created_by=actor,
        created_at=now,
        **facts,
    )
    reason, readers = f"{_sum_text(payment.amount)} · {payment.reference}", settlement.accountants
    details = {"amount": uah_text(payment.amount)}
    record(event, subject=settlement, actor=actor, now=now, reason=reason, details=details, notify=readers)
    follow_payments(settlement, now=now)
    return payment
