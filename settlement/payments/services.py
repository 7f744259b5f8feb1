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
from core.cautions import caution
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.selectors import working_calendar
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.refusals import OutOfOrder, Refusal, required_text
from core.rules.terms import NEXT_WORKING_DAY
from core.rules.trading_time import kyiv_date
from settlement import events
from settlement.acts.lost_signatures import doubts_about_new_signature
from settlement.acts.models import Act
from settlement.checks import invalid, require_between
from settlement.decades.chasing import end_chase
from settlement.decades.models import Settlement
from settlement.decades.old_readings import doubts_about_old_readings
from settlement.decades.terms import drop_all, meet_all, remind
from settlement.payments.account import Account
from settlement.payments.models import Payment
from settlement.rules.ledger import invoice_date, payment_event_date


def follow_payments(settlement: Settlement, *, now: datetime, mends_own_slip: bool = False) -> None:
    """Start and end the terms for invoices, payment and a refund. Call it with the settlement locked.

    A term that comes back gains no time where the operator `mends_own_slip`: a price, a signature or an entry.
    """
    account = Account.load(settlement, now)
    _follow_refund(account)
    for debt in account.debts:
        act = locked(debt.act)
        if not debt.unpaid:
            drop_all(act, events.SEND_INVOICES, now=now)
            (drop_all if debt.withheld else meet_all)(act, events.PAY, now=now)
            continue
        if debt.is_invoiced:
            meet_all(act, events.SEND_INVOICES, now=now)
        else:
            remind(events.SEND_INVOICES, subject=act, settlement=settlement, now=now)
        if not debt.is_payable:
            drop_all(act, events.PAY, now=now)
        elif not deadlines.running(act, events.PAY).exists():
            act.payment_deadline = deadlines.start(
                events.PAY,
                subject=act,
                event_date=term_start(act),
                due_at=_resumed_due_at(act, now, mends_own_slip),
                now=now,
            )
            act.save()


def _resumed_due_at(act: Act, now: datetime, mends_own_slip: bool) -> datetime | None:
    """No shorter than it was. If it ended while nothing could be paid, a working day is left."""
    if (term := act.payment_deadline) is None:
        return None
    if mends_own_slip or (term.ended_at and term.has_passed(term.ended_at)):
        return term.due_at
    return max(term.due_at, working_calendar().due_at(kyiv_date(now), NEXT_WORKING_DAY))


def _follow_refund(account: Account) -> None:
    settlement, now = account.settlement, account.now
    if not account.overpaid:
        meet_all(settlement, events.REFUND, now=now)
        end_chase(settlement, now=now)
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
    """The day from which payment is counted, by the invoices sent."""
    assert act.signed_date is not None
    return payment_event_date(
        working_calendar(),
        signed=act.signed_date,
        invoiced=invoice_date([(each.date, each.iban, each.gross) for each in act.invoices.all()]),
        registered=act.tax_invoice.registered_date
        if act.tax_invoice and act.settlement.charges_vat
        else None,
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
    if amount > account.payable:
        raise _why_unpayable(account, amount)
    caution(doubt for debt in account.debts if debt.unpaid for doubt in doubts_about_new_signature(debt.act))
    caution(doubts_about_old_readings(settlement))
    event = events.FULLY_PAID if amount == account.outstanding + account.withheld else events.PART_PAID
    facts = {"purpose": Payment.Purpose.PAYMENT, "amount": amount, "paid_date": paid_date}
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
    *, settlement: Settlement, amount: int, paid_date: date, reference: str, actor: User, now: datetime
) -> Payment:
    """What the provider returns of a decade that comes to less than was paid, with or without a correcting act."""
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
    follow_payments(settlement, now=now, mends_own_slip=payment.reverses is not None)
    return payment
