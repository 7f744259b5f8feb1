"""What invoices and tax invoices have in common."""

from datetime import datetime

from django.utils.translation import gettext as _

from billing.acts.models import Act, Invoice, TaxInvoice
from billing.payments.account import Account
from billing.payments.following import follow_payments, term_start
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.event import Event
from core.audit.services import record
from core.deadlines import services as deadlines
from core.rules.refusals import OutOfOrder, required_text
from core.rules.totals import Totals
from core.rules.trading_time import kyiv_date


def billable(act: Act, now: datetime) -> Totals:
    account = Account.load(act.case, now)
    totals = account.billable(act)
    if totals.gross <= 0:
        raise OutOfOrder("nothing_to_pay", _("This act adds nothing to pay."), clause="8.3")
    # Payments go to the earliest debt, so this act's term mustn't start while that one can't be paid.
    for debt in account.debts:
        if debt.act.serial < act.serial and debt.unpaid and not debt.is_invoiced:
            message = (
                _("Act %s is paid first. Send its invoice and register its tax invoice before this one's.")
                if act.case.needs_tax_invoice
                else _("Act %s is paid first. Send its invoice before this one's.")
            )
            raise OutOfOrder("earlier_act_not_invoiced", message % debt.act.issued.number, clause="8.3")
    return totals


def given_number(number: str) -> str:
    return required_text(number, field="number", message=_("Give the number."))


def given_reason(reason: str) -> str:
    return required_text(reason, field="reason", message=_("Say what was wrong with the entry."))


def enter(entry: Invoice | TaxInvoice, event: Event, *, earlier: Invoice | TaxInvoice | None) -> None:
    entry.save()
    act, now = entry.act, entry.created_at
    act.refresh_from_db()
    if (term := act.payment_deadline) and term_start(act) > term.event_date:
        if term.is_running and term.has_passed(now):
            act.accrued_days_late += max((term_start(act) - kyiv_date(term.due_at)).days, 0)
            act.save()
        deadlines.drop(term, now=now)
    follow_payments(act.case, now=now)
    act.refresh_from_db()
    term = act.payment_deadline
    record(
        event,
        subject=act,
        actor=entry.created_by,
        now=now,
        reason=f"№ {earlier} → № {entry} · {entry.reason}" if earlier else f"№ {entry}",
        notify=staff_with(Permission.SETTLE),
        due_at=term.due_at if term and term.is_running else None,
    )
