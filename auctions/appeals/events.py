from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import terms

FILED = Event("appeal.filed", _("Appeal filed"))
RECORDED = Event("appeal.recorded", _("Appeal that came by another way recorded"))
ENDED_IN_OUTAGE = Event("appeal.outage", _("The platform was down when the term for a dispute ended"))
PREVIEWED = Event("appeal.previewed", _("Correction of confidential results previewed"))
REJECTED = Event("appeal.rejected", _("Appeal rejected"))
UPHELD = Event("appeal.upheld", _("Appeal upheld"))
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
