from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

SEND_METERING = Term("settlement.metering", _("Send signed metering"), Permission.ACCOUNT, terms.METERING)
SEND_ACT = Term("act.submission", _("Send the signed act"), Permission.ACCOUNT, terms.ACT_SUBMISSION)
REVIEW_ACT = Term("act.review", _("Sign or refuse the act"), Permission.SETTLE, terms.ACT_REVIEW)
PAY = Term("act.payment", _("Pay for the act"), Permission.SETTLE, terms.PAYMENT)

# The Procedure gives these no term. They keep the task in sight, and missing one has no effect.
ENTER_PRICES = Term("settlement.prices", _("Enter the decade's prices"), Permission.SETTLE)
SEND_NEW_ACT = Term("act.resubmission", _("Send a new or correcting act"), Permission.ACCOUNT)
DECIDE_READINGS = Term("settlement.readings", _("Decide whether the signed act stands"), Permission.SETTLE)

# Set by the upgrade from release 1.0.0, whose stored stages and tasks they bring up to date.
REVIEW_DECADE = Term("settlement.upgrade", _("Review after the upgrade"), None, lapses=True)
REVIEW_AUCTION = Term("settlement.upgrade_awards", REVIEW_DECADE.title, None, lapses=True)

SETTLEMENT_OPENED = Event("settlement.opened", _("Final awards to settle"))
AWARDS_CHANGED = Event("settlement.awards_changed", _("The decade's final awards changed"))
CORRECTION_NEEDED = Event(
    "settlement.correction_needed",
    _("The signed act needs a correcting act"),
    term=_("The time for a new act"),
)
SETTLEMENT_REOPENED = Event("settlement.reopened", _("The decade is calculated by today's rules and details"))
READINGS_DIFFER = Event(
    "settlement.readings_differ",
    _("Today's readings would settle the signed decade otherwise"),
    term=_("The time to decide"),
)
READINGS_KEPT = Event("settlement.readings_kept", _("The decade stays as it was signed"))
PAYMENT_WITHHELD = Event(
    "settlement.withheld", _("Corrected results would take away a part of the signed act")
)
PRICES_READY = Event("settlement.prices_ready", _("The operator entered the decade's day-ahead price"))
METERING_SENT = Event("metering.sent", _("Metering sent"))
METERING_SIGNED = Event("metering.signed", _("Metering signed"))
FUEL_REPORTED = Event("fuel.reported", _("Fuel reported"))
EVIDENCE_ATTACHED = Event("fuel.evidence_attached", _("Evidence attached"))
