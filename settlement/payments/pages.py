from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.rules import formats
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from settlement.acts.pages import act_at
from settlement.decades.selectors import settlement_for
from settlement.forms import service_page
from settlement.payments import forms, invoicing, services
from settlement.payments.account import Account
from settlement.payments.models import Payment
from settlement.rules.act_flow import Step


@page(Permission.ACCOUNT)
def invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.INVOICE), _("Send the invoice")
    gross = Account.load(act.settlement, timezone.now()).billable(act).gross
    intro = _("The platform makes an invoice for %s UAH and sends it to the operator.") % formats.uah(gross)
    options = {"title": title, "intro": intro, "submit": title, "initial": {"number": act.issued.number}}
    options["done"] = _("The invoice has been sent to the operator.")
    return service_page(request, forms.InvoiceForm, invoicing.send_invoice, {"act": act}, back=act, **options)


@page(Permission.ACCOUNT)
def tax_invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REGISTER_TAX_INVOICE), _("Record the tax invoice")
    options = {"title": title, "intro": _("For act %s") % act, "submit": title, "check_first": True}
    return service_page(
        request, forms.TaxInvoiceForm, invoicing.register_tax_invoice, {"act": act}, back=act, **options
    )


@page(Permission.ACCOUNT)
def replace_invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REPLACE_INVOICE), _("Replace the invoice")
    earlier, gross = (
        invoicing.invoice_of(act),
        Account.load(act.settlement, timezone.now()).billable(act).gross,
    )
    intro = _(
        "The platform sends a new invoice for %(sum)s UAH, payable to %(iban)s. The payment term starts again only if the bank account changes or the sum grows. The old invoice stays on record."
    )
    return service_page(
        request,
        forms.InvoiceReplacementForm,
        invoicing.replace_invoice,
        {"act": act},
        title=title,
        intro=intro % {"sum": formats.uah(gross), "iban": act.settlement.provider.iban},
        submit=title,
        back=act,
        check_first=True,
        done=_("The invoice has been sent to the operator."),
        initial={"number": earlier.number},
    )


@page(Permission.ACCOUNT)
def replace_tax_invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REPLACE_TAX_INVOICE), _("Replace the tax invoice")
    earlier = invoicing.tax_invoice_of(act)
    return service_page(
        request,
        forms.TaxInvoiceReplacementForm,
        invoicing.replace_tax_invoice,
        {"act": act},
        title=title,
        intro=_(
            "For a number or date entered by mistake. Both entries stay on record. A later date can lengthen the payment term, but an earlier one doesn't shorten it."
        ),
        submit=title,
        back=act,
        check_first=True,
        initial={"number": earlier.number, "registered_date": earlier.registered_date},
    )


@page(Permission.SETTLE)
def payment_page(request: Request, id: UUID, is_refund: bool = False) -> HttpResponse:
    settlement, now = settlement_for(request.user, id), timezone.now()
    account = Account.load(settlement, now)
    title = _("Record a refund") if is_refund else _("Record a payment")
    return service_page(
        request,
        forms.PaymentForm,
        services.record_refund if is_refund else services.record_payment,
        {"settlement": settlement},
        title=title,
        intro=str(settlement),
        submit=title,
        back=settlement,
        check_first=True,
        done=_("The refund is recorded.") if is_refund else _("The payment is recorded."),
        initial={
            "amount": formats.uah(account.overpaid if is_refund else account.payable),
            "paid_date": kyiv_date(now),
        },
    )


@page(Permission.SETTLE)
def reversal_page(request: Request, id: UUID) -> HttpResponse:
    payment = get_object_or_404(Payment, pk=id)
    return service_page(
        request,
        forms.ReversalForm,
        services.reverse_payment,
        {"payment": payment},
        title=_("Reverse the entry of %s UAH") % formats.uah(payment.amount),
        intro=_("For an entry made by mistake. Both it and its reversal stay on record."),
        submit=_("Reverse"),
        back=payment.settlement,
    )
