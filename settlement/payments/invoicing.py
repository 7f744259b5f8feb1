"""An act's invoice and tax invoice (8.3), and replacing one that was mistaken."""

from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.event import Event
from core.audit.services import record
from core.deadlines import services as deadlines
from core.files.services import store_document
from core.pdf import render_pdf
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from settlement import events
from settlement.acts.models import Act, IssuedAct
from settlement.acts.steps import begin_step, require_step
from settlement.checks import invalid, require_between
from settlement.payments.account import Account
from settlement.payments.models import Invoice, TaxInvoice
from settlement.payments.services import follow_payments, term_start
from settlement.rules import ledger
from settlement.rules.act_flow import Step
from settlement.rules.cost_price import known
from settlement.rules.statement import Totals
from settlement.rules.words import sum_in_words


def _billable(act: Act, now: datetime) -> Totals:
    account = Account.load(act.settlement, now)
    totals = account.billable(act)
    if totals.gross <= 0:
        raise OutOfOrder("nothing_to_pay", _("This act adds nothing to pay."), clause="8.3")
    # Payments go to the earliest debt, so this act's term mustn't start while that one can't be paid.
    for debt in account.debts:
        if debt.act.serial < act.serial and debt.unpaid and not debt.is_invoiced:
            message = _(
                "Act %s is paid first. Send its invoice and register its tax invoice before this one's."
            )
            raise OutOfOrder("earlier_act_not_invoiced", message % debt.act.issued.number, clause="8.3")
    return totals


def invoice_of(act: Act) -> Invoice:
    if act.invoice is None:
        raise OutOfOrder("nothing_to_replace", _("This act has no invoice to replace."), clause="8.3")
    return act.invoice


def tax_invoice_of(act: Act) -> TaxInvoice:
    if act.tax_invoice is None:
        raise OutOfOrder("nothing_to_replace", _("This act has no tax invoice to replace."), clause="8.3")
    return act.tax_invoice


def send_invoice(*, act: Act, number: str, actor: User, now: datetime) -> Invoice:
    require_step(act, Step.INVOICE, actor)
    if act.invoice:
        raise OutOfOrder("already_invoiced", _("This act already has its invoice."), clause="8.3")
    invoice = _draft_invoice(act, number, actor, now)
    return _dispatch(invoice, Step.INVOICE, events.INVOICE_SENT, earlier=None)


def replace_invoice(*, act: Act, number: str, reason: str, actor: User, now: datetime) -> Invoice:
    """It asks for the act's whole sum again, and adds nothing to the debt."""
    require_step(act, Step.REPLACE_INVOICE, actor)
    earlier, invoice = invoice_of(act), _draft_invoice(act, number, actor, now)
    invoice.serial, invoice.reason = earlier.serial + 1, _given_reason(reason)
    if (invoice.number, invoice.iban, invoice.totals) == (earlier.number, earlier.iban, earlier.totals):
        message = _("The invoice in force has the same number, sum and bank account.")
        raise invalid("number", message, code="unchanged")
    return _dispatch(invoice, Step.REPLACE_INVOICE, events.INVOICE_REPLACED, earlier=earlier)


def _draft_invoice(act: Act, number: str, actor: User, now: datetime) -> Invoice:
    return Invoice(
        act=act,
        number=_given_number(number),
        date=kyiv_date(now),
        iban=act.settlement.provider.iban,
        created_by=actor,
        created_at=now,
        **_billable(act, now)._asdict(),
    )


def _dispatch(invoice: Invoice, step: Step, event: Event, *, earlier: Invoice | None) -> Invoice:
    """The PDF is made before the locks are taken, so what it rests on is checked again under them."""
    act, now, pdf = invoice.act, invoice.created_at, _invoice_pdf(invoice, earlier)
    with transaction.atomic():
        begin_step(act, step, invoice.created_by)
        if act.invoice != earlier:
            raise OutOfOrder("already_invoiced", _("This act already has its invoice."), clause="8.3")
        if _billable(act, now) != invoice.totals:
            raise OutOfOrder(
                "inputs_changed", _("The sum changed while the invoice was being made. Try again.")
            )
        invoice.pdf = store_document(
            pdf, name=f"invoice-{invoice.number}.pdf", company_id=act.settlement.provider_id, now=now
        )
        _enter(invoice, event, earlier=earlier)
    return invoice


def _span(act: Act, now: datetime) -> tuple[IssuedAct | None, IssuedAct]:
    """The invoice asks for the second act's total, less the first's."""
    signed = Account.load(act.settlement, now).signed
    if act not in signed:
        return act.issued.corrects, act.issued
    reached = [
        None,
        *(signed[place].issued for place in ledger.bases([each.issued.totals for each in signed])),
    ]
    return reached[signed.index(act)], known(reached[signed.index(act) + 1])


def _invoice_pdf(invoice: Invoice, earlier: Invoice | None) -> bytes:
    act, issued = invoice.act, invoice.act.issued
    below, basis = _span(act, invoice.created_at)
    context = {
        "invoice": invoice,
        "earlier": earlier,
        "act": issued,
        "basis": basis,
        "below": below,
        "provider": issued.parties["provider"] | {"iban": invoice.iban},
        "decade": act.settlement.decade,
        "charges_vat": act.settlement.charges_vat or invoice.vat,
        "words": sum_in_words(invoice.gross),
        "delivered": basis.delivered - (below.delivered if below else 0),
    }
    return render_pdf("settlement/pdf/invoice.html", issued.parties | context)


@transaction.atomic
def register_tax_invoice(*, act: Act, number: str, registered_date: date, actor: User, now: datetime) -> None:
    begin_step(act, Step.REGISTER_TAX_INVOICE, actor)
    if act.tax_invoice:
        raise OutOfOrder("already_registered", _("This act already has its tax invoice."), clause="8.3")
    if not act.settlement.charges_vat:
        raise OutOfOrder(
            "no_vat", _("The provider isn't registered for VAT, so this act needs no tax invoice.")
        )
    _billable(act, now)
    entry = _draft_tax_invoice(act, number, registered_date, actor, now)
    _enter(entry, events.TAX_INVOICE_REGISTERED, earlier=None)


@transaction.atomic
def replace_tax_invoice(
    *, act: Act, number: str, registered_date: date, reason: str, actor: User, now: datetime
) -> None:
    begin_step(act, Step.REPLACE_TAX_INVOICE, actor)
    earlier, entry = tax_invoice_of(act), _draft_tax_invoice(act, number, registered_date, actor, now)
    entry.serial, entry.reason = earlier.serial + 1, _given_reason(reason)
    if (entry.number, entry.registered_date) == (earlier.number, earlier.registered_date):
        raise invalid(
            "number", _("The tax invoice on record has the same number and date."), code="unchanged"
        )
    _enter(entry, events.TAX_INVOICE_REPLACED, earlier=earlier)


def _draft_tax_invoice(
    act: Act, number: str, registered_date: date, actor: User, now: datetime
) -> TaxInvoice:
    number = _given_number(number)
    require_between(registered_date, field="registered_date", first=act.settlement.decade.last_date, now=now)
    return TaxInvoice(
        act=act, number=number, registered_date=registered_date, created_by=actor, created_at=now
    )


def _given_number(number: str) -> str:
    return required_text(number, field="number", message=_("Give the number."))


def _given_reason(reason: str) -> str:
    return required_text(reason, field="reason", message=_("Say what was wrong with the entry."))


def _enter(entry: Invoice | TaxInvoice, event: Event, *, earlier: Invoice | TaxInvoice | None) -> None:
    entry.save()
    act, now = entry.act, entry.created_at
    act.refresh_from_db()
    if (term := act.payment_deadline) and term_start(act) > term.event_date:
        if term.is_running and term.has_passed(now):
            act.accrued_days_late += max((term_start(act) - kyiv_date(term.due_at)).days, 0)
            act.save()
        deadlines.drop(term, now=now)
    follow_payments(act.settlement, now=now)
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
