"""Keeps a case's books and terms in step with its acts and payments. Call these with the case locked."""

from datetime import date, datetime

from django.utils import translation

from billing.acts.lost_signatures import follow_signatures
from billing.acts.models import Act
from billing.cases.chasing import end_chase
from billing.cases.models import Case
from billing.cases.terms import remind, start_term
from billing.payments import events
from billing.payments.account import Account
from billing.rules.debts import invoice_date, payment_event_date
from billing.rules.flow import BINDING
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.selectors import working_calendar
from core.deadlines.services import drop_all, meet_all
from core.rules import formats
from core.rules.terms import NEXT_WORKING_DAY
from core.rules.trading_time import kyiv_date

_INVOICING = (events.SEND_INVOICES, events.SEND_INVOICE_ALONE)


def follow_case(case: Case, *, now: datetime, mends_own_slip: bool = False) -> None:
    """After a change to an act or a signature."""
    case.kind.review(case, now=now)
    case.refresh_from_db()
    follow_signed_acts(case, now=now, mends_own_slip=mends_own_slip)


def follow_signed_acts(case: Case, *, now: datetime, mends_own_slip: bool = False) -> None:
    """For a kind to call once it has followed a change of its own inputs."""
    signed = list(case.acts.filter(state__in=BINDING).select_related("issued"))
    for act in signed:
        follow_signatures(act, now=now)
    if signed:
        follow_payments(case, now=now, mends_own_slip=mends_own_slip)
    end_chase(case, now=now)


def follow_payments(case: Case, *, now: datetime, mends_own_slip: bool = False) -> None:
    """Start and end the terms for invoices, payment and a refund.

    A term that comes back gains no time where the operator `mends_own_slip`: a price, a signature or an entry.
    """
    account, pay = Account.load(case, now), case.kind.terms.payment
    _follow_refund(account)
    for debt in account.debts:
        act = locked(debt.act)
        if not debt.unpaid:
            drop_all(act, *_INVOICING, now=now)
            (drop_all if debt.withheld else meet_all)(act, pay, now=now)
            continue
        if debt.is_invoiced:
            meet_all(act, *_INVOICING, now=now)
        else:
            _ask_for_invoice(act, case, now)
        if not debt.is_payable:
            drop_all(act, pay, now=now)
        elif not deadlines.running(act, pay).exists():
            act.payment_deadline = start_term(
                pay,
                subject=act,
                case=case,
                event_date=term_start(act),
                due_at=_resumed_due_at(act, now, mends_own_slip),
                now=now,
            )
            act.save()


def _ask_for_invoice(act: Act, case: Case, now: datetime) -> None:
    """An officer may change a signed case's VAT status, and the task changes with it."""
    task, other = _INVOICING if case.needs_tax_invoice else reversed(_INVOICING)
    drop_all(act, other, now=now)
    remind(task, subject=act, case=case, now=now)


def _resumed_due_at(act: Act, now: datetime, mends_own_slip: bool) -> datetime | None:
    """No shorter than it was. If it ended while nothing could be paid, a working day is left."""
    if (term := act.payment_deadline) is None:
        return None
    if mends_own_slip or (term.ended_at and term.has_passed(term.ended_at)):
        return term.due_at
    return max(term.due_at, working_calendar().due_at(kyiv_date(now), NEXT_WORKING_DAY))


def _follow_refund(account: Account) -> None:
    case, now = account.case, account.now
    refund = events.REFUND if case.operator_pays else events.OPERATOR_REFUND
    if not account.overpaid:
        meet_all(case, refund, now=now)
        end_chase(case, now=now)
    elif not deadlines.running(case, refund).exists():
        due_at = remind(refund, subject=case, case=case, now=now).due_at
        reason, readers = sum_text(account.overpaid), case.side(is_operator=not case.operator_pays)
        record(
            events.OVERPAID,
            subject=case,
            actor=None,
            now=now,
            reason=reason,
            notify=readers,
            due_at=due_at,
        )


@translation.override("uk")
def sum_text(kopecks: int) -> str:
    """A reason is stored once for readers of both languages, so the sum is written as on the act."""
    return f"{formats.uah(kopecks)} ₴"


def term_start(act: Act) -> date:
    """The day from which payment is counted."""
    case, signed = act.case, act.disputed_date or act.signed_date
    assert signed is not None
    if day := case.kind.payment_event_date(case):
        return day
    if not (case.kind.needs_invoice and case.operator_pays and (span := case.kind.terms.payment.span)):
        return signed
    return payment_event_date(
        working_calendar(),
        signed=signed,
        invoiced=invoice_date([(each.date, each.iban, each.gross) for each in act.invoices.all()]),
        registered=act.tax_invoice.registered_date if act.tax_invoice and case.needs_tax_invoice else None,
        span=span,
    )
