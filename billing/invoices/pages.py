from uuid import UUID

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.acts.pages import act_at
from billing.invoices import forms, services, tax
from billing.payments.account import Account
from billing.rules.flow import Step
from billing.signatures.pages import signing_page
from core.accounts.roles import Permission
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import service_page


@page(Permission.ACCOUNT)
def invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.INVOICE), _("Send the invoice")
    gross = Account.load(act.case, timezone.now()).billable(act).gross
    intro = _("The platform makes an invoice for %s UAH and sends it to the operator.") % formats.uah(gross)
    if not act.case.operator_pays:
        intro += " " + _("It is the act's payment document: the sum is yours to pay.")
    options = {"title": title, "intro": intro, "submit": title, "initial": {"number": act.issued.number}}
    options["done"] = _("The invoice has been sent to the operator.")
    return service_page(request, forms.InvoiceForm, services.send_invoice, {"act": act}, back=act, **options)


@page(Permission.ACCOUNT)
def tax_invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REGISTER_TAX_INVOICE), _("Record the tax invoice")
    options = {"title": title, "intro": _("For act %s") % act, "submit": title, "check_first": True}
    return service_page(
        request, forms.TaxInvoiceForm, tax.register_tax_invoice, {"act": act}, back=act, **options
    )


@page(Permission.ACCOUNT)
def replace_invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REPLACE_INVOICE), _("Replace the invoice")
    earlier, gross = (
        services.invoice_of(act),
        Account.load(act.case, timezone.now()).billable(act).gross,
    )
    intro = _(
        "The platform sends a new invoice for %(sum)s UAH, payable to %(iban)s. The payment term starts again only if the bank account changes or the sum grows. The old invoice stays on record."
    )
    return service_page(
        request,
        forms.InvoiceReplacementForm,
        services.replace_invoice,
        {"act": act},
        title=title,
        intro=intro % {"sum": formats.uah(gross), "iban": act.case.payee.iban},
        submit=title,
        back=act,
        check_first=True,
        done=_("The invoice has been sent to the operator."),
        initial={"number": earlier.number},
    )


@page(Permission.ACCOUNT)
def replace_tax_invoice_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REPLACE_TAX_INVOICE), _("Replace the tax invoice")
    earlier = tax.tax_invoice_of(act)
    return service_page(
        request,
        forms.TaxInvoiceReplacementForm,
        tax.replace_tax_invoice,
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


@page(Permission.ACCOUNT)
def sign_invoice_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.SIGN_INVOICE)
    return signing_page(
        request,
        lambda proof: services.sign_invoice(act=act, proof=proof, actor=request.user, now=timezone.now()),
        document=services.unsigned_invoice_of(act).pdf,
        party=act.issued.parties["provider"],
        title=_("Sign the invoice"),
        back=act,
    )


@page(Permission.ACCOUNT)
def vat_adjustment_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.ADJUST_VAT), _("Record the VAT adjustment")
    intro = _(
        "This correction lowers VAT by %s UAH. Draw up the adjustment to the tax invoice, and record it here once the operator has registered it."
    )
    return service_page(
        request,
        forms.VatAdjustmentForm,
        tax.record_vat_adjustment,
        {"act": act},
        title=title,
        intro=intro % formats.uah(tax.vat_to_adjust(act)),
        submit=title,
        back=act,
        check_first=True,
    )
