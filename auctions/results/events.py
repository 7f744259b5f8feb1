from django.utils.translation import gettext_lazy as _

from auctions.results.wording import outcome_in_words
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

_APPEALING = _("The appeal period")

CLEARED = Event("results.cleared", _("Results are ready to publish"), term=_("The term for publishing them"))
CLOSED_IN_OUTAGE = Event("results.outage", _("The platform was down when the gate closed"))
APPEALS_ENDED_IN_OUTAGE = Event(
    "results.appeals_outage", _("The platform was down when the appeal period ended"), term=_APPEALING
)
OVERSOLD = Event("results.oversold", _("Awards exceed what a plant has left after other auctions"))
UNIT_LEFT = Event("results.unit_left", _("A unit that holds awards can no longer deliver them all"))
PUBLISHED = Event("results.published", _("Results published"), term=_APPEALING, outcome=outcome_in_words)
CORRECTED = Event(
    "results.corrected", _("Corrected results published"), term=_APPEALING, outcome=outcome_in_words
)
FINAL = Event("results.final", _("Results are final"), outcome=outcome_in_words)
DISCLOSED = Event("results.disclosed", _("Public record issued"))

OUTAGE_CHECK = Term("results.outage_check", CLOSED_IN_OUTAGE.label, None, lapses=True)
APPEAL_PERIOD = Term("results.appeal_period", _APPEALING, None, terms.APPEAL, lapses=True)
CHECK_RESULTS = Term(
    "results.check",
    _("Check the results, and appeal if you disagree"),
    Permission.TRADE,
    terms.APPEAL,
    lapses=True,
)
