from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.rules import terms
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import formats
from core.rules.terms import Span

_NEXT_DAY = Span(1, True, "1.7")

MEND = Term("balancing.mend", _("End the cause of pre-default"), Permission.ACCOUNT, terms.PRE_DEFAULT)
WAIT = Term("balancing.pre_default", _("Pre-default"), None, terms.PRE_DEFAULT, lapses=True)
DECIDE = Term("balancing.decide", _("Decide whether to declare default"), Permission.SETTLE, _NEXT_DAY)
USE_GUARANTEE = Term(
    "balancing.use_guarantee", _("Use the guarantee for overdue debt"), Permission.SETTLE, _NEXT_DAY
)
CANCEL_CLAIM = Term(
    "balancing.cancel_claim",
    _("Withdraw the claim on the guarantor: the party has paid"),
    Permission.SETTLE,
    _NEXT_DAY,
)
LIFT = Term("balancing.lift", _("Decide whether to lift default"), Permission.SETTLE, _NEXT_DAY)
SEND_CERTIFICATE = Term(
    "balancing.certificate", _("Send today's certificate to the banks"), Permission.SETTLE, lapses=True
)


def _causes(figures: Mapping[str, Any]) -> str:
    wordings = {
        "overdue": gettext("%s UAH wasn't on your escrow account in time."),
        "shortfall": gettext("Your guarantee is %s UAH short."),
    }
    return " ".join(text % formats.uah(figures[name]) for name, text in wordings.items() if figures[name])


PRE_DEFAULT = Event(
    "balancing.pre_default_began",
    _("Pre-default has begun"),
    term=_("The time to end its cause"),
    outcome=_causes,
)
NEW_CAUSE = Event("balancing.pre_default_cause", _("Pre-default has a further cause"), outcome=_causes)
PRE_DEFAULT_ENDED = Event("balancing.pre_default_ended", _("Pre-default has ended"))
DEFAULT = Event("balancing.default", _("Default declared"))
PUT_OFF = Event("balancing.default_put_off", _("Decision on default put off"))
LIFTED = Event("balancing.default_lifted", _("Default lifted"))
GUARANTEE_USED = Event("balancing.guarantee_used", _("Guarantee claimed for overdue debt"))
CERTIFICATE = Event("balancing.certificate_issued", _("Certificate for the banks issued"))
