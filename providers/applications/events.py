from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

STARTED = Event("application.started", _("Application started"))
SUBMITTED = Event(
    "application.submitted",
    _("Application sent to the operator"),
    term=_("The term for saying whether it is complete"),
)
RETURNED = Event(
    "application.returned", _("Application returned with remarks"), term=_("The term for mending it")
)
FOUND_COMPLETE = Event("application.found_complete", _("Application found complete"))
APPROVED = Event("application.approved", _("Application approved"))
LAPSED = Event("application.lapsed", _("Application lapsed: it wasn't mended in time"))
WITHDRAWN = Event("application.withdrawn", _("Application withdrawn"))

REPORT_CHANGE = Term(
    "application.report", _("Report the changed data"), Permission.APPLY, terms.CHANGE_REPORT
)
REVIEW = Term(
    "application.review",
    _("Say whether the application is complete"),
    Permission.KEEP_REGISTER,
    terms.APPLICATION_REVIEW,
)
MEND = Term(
    "application.mend", _("Mend the application"), Permission.APPLY, terms.APPLICATION_MENDING, lapses=True
)
ENTER = Term(
    "application.enter",
    _("Enter the application in the Register"),
    Permission.KEEP_REGISTER,
    terms.REGISTER_ENTRY,
)
