from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

# No rule gives these a term. They keep the task in sight, and missing one has no effect.
SEND_INVOICES = Term("act.invoicing", _("Send the invoice and register the tax invoice"), Permission.ACCOUNT)
SEND_INVOICE_ALONE = Term("act.invoice_alone", _("Send the invoice"), Permission.ACCOUNT)
REFUND = Term("settlement.refund", _("Return the overpayment"), Permission.ACCOUNT)
OPERATOR_REFUND = Term("payment.operator_refund", REFUND.title, Permission.SETTLE)
ADJUST_VAT = Term("act.vat_adjustment", _("Draw up the VAT adjustment"), Permission.ACCOUNT)

INVOICE_SENT = Event("payment.invoice_sent", _("Invoice sent"), term=_("The payment term"))
TAX_INVOICE_REGISTERED = Event(
    "payment.tax_invoice_registered", _("Tax invoice registered"), term=_("The payment term")
)
INVOICE_REPLACED = Event("payment.invoice_replaced", _("Invoice replaced"), term=_("The payment term"))
TAX_INVOICE_REPLACED = Event(
    "payment.tax_invoice_replaced", _("Tax invoice replaced"), term=_("The payment term")
)
PART_PAID = Event("payment.part_paid", _("Paid in part"))
FULLY_PAID = Event("payment.fully_paid", _("Paid in full"))
OVERPAID = Event(
    "payment.overpaid",
    _("Too much was paid, and the difference is to be returned"),
    term=_("The time for the refund"),
)
REFUNDED = Event("payment.refunded", _("Refund"))
PAYMENT_REVERSED = Event("payment.reversed", _("Reversal of a wrong entry"))
INVOICE_SIGNED = Event("payment.invoice_signed", _("Invoice signed"))
VAT_ADJUSTED = Event("payment.vat_adjusted", _("VAT adjustment recorded"))
UNALLOCATED = Event("payment.unallocated", _("Money kept as unallocated"))
RELEASED = Event("payment.released", _("Unallocated money set aside or brought back"))
