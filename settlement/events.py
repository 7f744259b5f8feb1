from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

SEND_METERING = Term("settlement.metering", _("Send signed metering"), Permission.ACCOUNT, terms.METERING)
SEND_ACT = Term("act.submission", _("Send the signed act"), Permission.ACCOUNT, terms.ACT_SUBMISSION)
REVIEW_ACT = Term("act.review", _("Sign or refuse the act"), Permission.SETTLE, terms.ACT_REVIEW)
INFORM = Term(
    "act.information", _("Answer the request about the act"), Permission.ACCOUNT, terms.ACT_INFORMATION
)
PAY = Term("act.payment", _("Pay for the act"), Permission.SETTLE, terms.PAYMENT)

# The Procedure gives these no term. They keep the task in sight, and missing one has no effect.
ENTER_PRICES = Term("settlement.prices", _("Enter the decade's prices"), Permission.SETTLE)
SEND_NEW_ACT = Term("act.resubmission", _("Send a new or correcting act"), Permission.ACCOUNT)
SEND_INVOICES = Term("act.invoicing", _("Send the invoice and register the tax invoice"), Permission.ACCOUNT)
REFUND = Term("settlement.refund", _("Return the overpayment"), Permission.ACCOUNT)
CHASE = Term("settlement.chase", _("Ask the provider for what is overdue"), Permission.SETTLE)
DECIDE_READINGS = Term("settlement.readings", _("Decide whether the signed act stands"), Permission.SETTLE)
SIGN_AGAIN = {
    "provider": Term("act.provider_signature", _("Sign the act again"), Permission.ACCOUNT),
    "operator": Term("act.operator_signature", _("Sign the act again"), Permission.SETTLE),
}

# Set by the upgrade from release 1.0.0, whose stored stages and tasks they bring up to date.
REVIEW_DECADE = Term("settlement.upgrade", _("Review after the upgrade"), None, lapses=True)
REVIEW_AUCTION = Term("settlement.upgrade_awards", REVIEW_DECADE.title, None, lapses=True)

SETTLEMENT_OPENED = Event("settlement.opened", _("Final awards to settle"))
AWARDS_CHANGED = Event("settlement.awards_changed", _("The decade's final awards changed"))
CORRECTION_NEEDED = Event("settlement.correction_needed", _("The signed act needs a correcting act"))
SETTLEMENT_REOPENED = Event("settlement.reopened", _("The decade is calculated by today's rules and details"))
READINGS_DIFFER = Event(
    "settlement.readings_differ", _("Today's readings would settle the signed decade otherwise")
)
READINGS_KEPT = Event("settlement.readings_kept", _("The decade stays as it was signed"))
PROVIDER_CHASED = Event("settlement.chased", _("The operator asks for what is overdue"))
PAYMENT_WITHHELD = Event(
    "settlement.withheld", _("Corrected results would take away a part of the signed act")
)
PRICES_READY = Event("settlement.prices_ready", _("The operator entered the decade's day-ahead price"))
METERING_SENT = Event("metering.sent", _("Metering sent"))
METERING_SIGNED = Event("metering.signed", _("Metering signed"))
FUEL_REPORTED = Event("fuel.reported", _("Fuel reported"))
EVIDENCE_ATTACHED = Event("fuel.evidence_attached", _("Evidence attached"))

RATE_SET = Event("price.rate_set", _("Gas price cap or VAT rate set"))
RATE_REMOVED = Event("price.rate_removed", _("Gas price cap or VAT rate removed"))
TRADES_IMPORTED = Event("price.trades_imported", _("Hourly day-ahead prices imported"))
DAY_AHEAD_SET = Event("price.day_ahead_set", _("Day-ahead price set"))

SIGNATURE_ACCEPTED = Event("signature.accepted", _("Signature found valid outside the platform"))
SIGNATURE_REJECTED = Event("signature.rejected", _("Signature found invalid outside the platform"))

ACT_ISSUED = Event("act.issued", _("Act issued"))
ACT_SUBMITTED = Event("act.submitted", _("Act signed and sent by the provider"))
ACT_WITHDRAWN = Event("act.withdrawn", _("Act withdrawn"))
ACT_OUTDATED = Event("act.outdated", _("Act withdrawn because its inputs changed"))
INFORMATION_ASKED = Event("act.information_asked", _("More information requested about the act"))
INFORMATION_GIVEN = Event("act.information_given", _("Request about the act answered"))
INFORMATION_MISSING = Event("act.information_missing", _("No answer in time: a ground to refuse the act"))
ACT_SIGNED = Event("act.signed", _("Act signed by the operator"))
SIGNATURE_LOST = Event("act.signature_lost", _("The act can't be paid until it is signed again"))
SIGNED_AGAIN = Event("act.signed_again", _("Act signed again"))
ACT_REFUSED = Event("act.refused", _("Act refused"))

INVOICE_SENT = Event("payment.invoice_sent", _("Invoice sent"))
TAX_INVOICE_REGISTERED = Event("payment.tax_invoice_registered", _("Tax invoice registered"))
INVOICE_REPLACED = Event("payment.invoice_replaced", _("Invoice replaced"))
TAX_INVOICE_REPLACED = Event("payment.tax_invoice_replaced", _("Tax invoice replaced"))
PART_PAID = Event("payment.part_paid", _("Paid in part"))
FULLY_PAID = Event("payment.fully_paid", _("Paid in full"))
OVERPAID = Event("payment.overpaid", _("The decade is overpaid, and the provider returns the difference"))
REFUNDED = Event("payment.refunded", _("Refund by the provider"))
PAYMENT_REVERSED = Event("payment.reversed", _("Reversal of a wrong entry"))
