from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

ASKED = Event("inquiry.asked", _("The operator requests information"), term=_("The term for your answer"))
ANSWERED = Event("inquiry.answered", _("The provider has answered the request"))
WITHDRAWN = Event("inquiry.withdrawn", _("Request for information withdrawn"))

ANSWER = Term(
    "inquiry.answer", _("Answer the operator's request"), Permission.MANAGE_COMPANY, terms.CHANGE_REPORT
)
