from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

_ANSWERING = _("The term for the operator's answer")
_CLOSING = _("The term for closing the appeal or starting a dispute")

FILED = Event("appeal.filed", _("Appeal filed"), term=_ANSWERING)
RECORDED = Event("appeal.recorded", _("Appeal that came by another way recorded"), term=_ANSWERING)
ENDED_IN_OUTAGE = Event(
    "appeal.outage", _("The platform was down when the term for a dispute ended"), term=_CLOSING
)
PREVIEWED = Event("appeal.previewed", _("Correction of confidential results previewed"))
REJECTED = Event("appeal.rejected", _("Appeal rejected"), term=_CLOSING)
UPHELD = Event("appeal.upheld", _("Appeal upheld"), term=_CLOSING)
CLOSED = Event("appeal.closed", _("Appeal closed by the provider"))
DISPUTED = Event("appeal.disputed", _("The provider started a dispute"))
TACITLY_CLOSED = Event(
    "appeal.tacitly_closed", _("Appeal closed: silence counts as agreeing with the answer")
)

# It never lapses: the operator's silence reaches its administrators as overdue, and decides nothing.
ANSWER = Term("appeal.answer", _("Answer the appeal"), Permission.RUN_AUCTIONS, terms.APPEAL_ANSWER)
CLOSE = Term(
    "appeal.close",
    _("Close the appeal or start a dispute"),
    Permission.TRADE,
    terms.APPEAL_CLOSING,
    lapses=True,
)
