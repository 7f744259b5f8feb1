from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

CLEARED = Event("results.cleared", _("Results are ready to publish"))
CLOSED_IN_OUTAGE = Event("results.outage", _("The platform was down when the gate closed"))
APPEALS_ENDED_IN_OUTAGE = Event(
    "results.appeals_outage", _("The platform was down when the appeal period ended")
)
OVERSOLD = Event("results.oversold", _("Awards exceed what a plant has left after other auctions"))
UNIT_LEFT = Event("results.unit_left", _("A unit that holds awards can no longer deliver them all"))
PUBLISHED = Event("results.published", _("Results published"))
CORRECTED = Event("results.corrected", _("Corrected results published"))
FINAL = Event("results.final", _("Results are final"))
DISCLOSED = Event("results.disclosed", _("Public record issued"))
READ_BY_OWNER = Event("results.read", _("Sealed awards read by their company"))

OUTAGE_CHECK = Term("results.outage_check", CLOSED_IN_OUTAGE.label, None, lapses=True)
APPEAL_PERIOD = Term("results.appeal_period", _("The appeal period"), None, terms.APPEAL, lapses=True)
CHECK_RESULTS = Term(
    "results.check",
    _("Check the results, and appeal if you disagree"),
    Permission.TRADE,
    terms.APPEAL,
    lapses=True,
)
