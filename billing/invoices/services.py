"""An act's invoice (8.3): sending it, signing it, and replacing one that was mistaken."""

import json
from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from billing.acts.documents import frame_of, in_words
from billing.acts.models import Act, Invoice, IssuedAct
from billing.acts.parties import side_of
from billing.acts.steps import begin_step, require_step
from billing.invoices.entering import billable, enter, given_number, given_reason
from billing.payments import events
from billing.payments.account import Account
from billing.rules.debts import bases
from billing.rules.flow import Step
from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof, take_signature
from core.accounts.models import User
from core.audit.event import Event
from core.audit.services import record
from core.files.services import store_document
from core.pdf import render_pdf
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import kyiv_date
from core.signatures.jobs import prepare_for_signing


def invoice_of(act: Act) -> Invoice:
    if act.invoice is None:
        raise OutOfOrder("nothing_to_replace", _("This act has no invoice to replace."), clause="8.3")
    return act.invoice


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
    invoice.serial, invoice.reason = earlier.serial + 1, given_reason(reason)
    if (invoice.number, invoice.iban, invoice.totals) == (earlier.number, earlier.iban, earlier.totals):
        message = _("The invoice in force has the same number, sum and bank account.")
        raise invalid("number", message, code="unchanged")
    return _dispatch(invoice, Step.REPLACE_INVOICE, events.INVOICE_REPLACED, earlier=earlier)


def _draft_invoice(act: Act, number: str, actor: User, now: datetime) -> Invoice:
    return Invoice(
        act=act,
        number=given_number(number),
        date=kyiv_date(now),
        iban=act.case.payee.iban,
        created_by=actor,
        created_at=now,
        **billable(act, now)._asdict(),
    )


def _dispatch(invoice: Invoice, step: Step, event: Event, *, earlier: Invoice | None) -> Invoice:
    """The PDF is made before the locks are taken, so what it rests on is checked again under them."""
    act, now, pdf = invoice.act, invoice.created_at, _invoice_pdf(invoice, earlier)
    with transaction.atomic():
        begin_step(act, step, invoice.created_by)
        if act.invoice != earlier:
            raise OutOfOrder("already_invoiced", _("This act already has its invoice."), clause="8.3")
        if billable(act, now) != invoice.totals:
            raise OutOfOrder(
                "inputs_changed", _("The sum changed while the invoice was being made. Try again.")
            )
        invoice.pdf = store_document(
            pdf, name=f"invoice-{invoice.number}.pdf", company_id=act.case.provider_id, now=now
        )
        prepare_for_signing(invoice.pdf, now=now)
        enter(invoice, event, earlier=earlier)
    return invoice


def _span(act: Act, now: datetime) -> tuple[IssuedAct | None, IssuedAct]:
    """The invoice asks for the second act's total, less the first's."""
    signed = Account.load(act.case, now).signed
    if act not in signed:
        return act.issued.corrects, act.issued
    reached = [signed[place].issued for place in bases([each.issued.totals for each in signed])]
    place = signed.index(act)
    return reached[place - 1] if place else None, reached[place]


def _invoice_pdf(invoice: Invoice, earlier: Invoice | None) -> bytes:
    act, case = invoice.act, invoice.act.case
    below, basis = _span(act, invoice.created_at)
    context, payee = frame_of(case, act.issued), side_of(is_operator=not case.operator_pays)
    context[payee] = context[payee] | {"iban": invoice.iban, "bank_name": case.payee.bank_name}
    context |= {
        "invoice": invoice,
        "earlier": earlier,
        "basis": basis,
        "below": below,
        "charges_vat": case.charges_vat or invoice.vat,
        "vat_percent": _vat_percent(basis),
        "sum": in_words(invoice.gross, invoice.vat),
        "delivered": basis.delivered - (below.delivered if below else 0),
    }
    return render_pdf(case.kind.invoice_template, context)


def _vat_percent(act: IssuedAct) -> Decimal:
    if act.vat_percent is None:
        return Decimal(json.loads(act.statement.read())["vat_rate"]).scaleb(2)
    return act.vat_percent


def unsigned_invoice_of(act: Act) -> Invoice:
    if act.invoice is None:
        raise OutOfOrder("not_invoiced", _("Send the invoice first."), clause="8.3")
    if provider_signature(act.invoice.pdf):
        raise OutOfOrder("already_signed", _("This invoice is already signed."), clause="8.3")
    return act.invoice


@transaction.atomic
def sign_invoice(*, act: Act, proof: Proof, actor: User, now: datetime) -> None:
    """It doesn't move the payment term, which runs from the invoice's dispatch."""
    begin_step(act, Step.SIGN_INVOICE, actor)
    invoice, edrpou = unsigned_invoice_of(act), act.issued.parties["provider"]["edrpou"]
    take_signature(proof, case=act.case, document=invoice.pdf, edrpou=edrpou, actor=actor, now=now)
    officers = act.case.side(is_operator=True)
    record(events.INVOICE_SIGNED, subject=act, actor=actor, now=now, reason=f"№ {invoice}", notify=officers)
