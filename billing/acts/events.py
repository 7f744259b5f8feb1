from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

INFORM = Term(
    "act.information", _("Answer the request about the act"), Permission.ACCOUNT, terms.ACT_INFORMATION
)
SIGN_AGAIN = {
    "provider": Term("act.provider_signature", _("Sign the act again"), Permission.ACCOUNT),
    "operator": Term("act.operator_signature", _("Sign the act again"), Permission.SETTLE),
}
ACT_ISSUED = Event("act.issued", _("Act issued"))
ACT_SUBMITTED = Event(
    "act.submitted", _("Act signed and sent by the provider"), term=_("The time to review the act")
)
ACT_WITHDRAWN = Event("act.withdrawn", _("Act withdrawn"))
ACT_OUTDATED = Event(
    "act.outdated", _("Act withdrawn because its inputs changed"), term=_("The time for a new act")
)
INFORMATION_ASKED = Event(
    "act.information_asked",
    _("More information requested about the act"),
    term=_("The time to give the information"),
)
INFORMATION_GIVEN = Event("act.information_given", _("Request about the act answered"))
INFORMATION_MISSING = Event("act.information_missing", _("No answer in time: a ground to refuse the act"))
ACT_SIGNED = Event("act.signed", _("Act signed by the operator"), term=_("The time to review the act"))
SIGNATURE_LOST = Event(
    "act.signature_lost",
    _("The act can't be paid until it is signed again"),
    term=_("The time to sign again"),
)
SIGNED_AGAIN = Event("act.signed_again", _("Act signed again"))
ACT_REFUSED = Event("act.refused", _("Act refused"), term=_("The time for a new act"))
ACT_DISPUTED = Event("act.disputed", _("Act disputed"))
SIGNED_BY_SILENCE = Event("act.signed_by_silence", _("Act signed by silence"))
