from django.utils.translation import gettext_lazy as _

from balancing.rounds.events import SEND_ACTS, SEND_CORRECTION_ACTS
from balancing.rules import terms
from billing.cases.kinds import Terms
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

_ANSWER = _("Sign or dispute the act")
REVIEW = Term("balancing.act_review", _ANSWER, Permission.ACCOUNT, terms.ACT_REVIEW, lapses=True)
CORRECTION_REVIEW = Term(
    "balancing.correction_act_review", _ANSWER, Permission.ACCOUNT, terms.CORRECTION_ACT_REVIEW, lapses=True
)
NEW_ACT = Term("balancing.new_act", _("Send a new act"), Permission.SETTLE)
# Nobody's task: the party's is to fund its escrow, and the officers have one for all of a day's transfers.
PAYMENT = Term("balancing.payment", _("Payment of the act"), None, terms.TRANSFER)

MONTHLY_TERMS = Terms(SEND_ACTS, NEW_ACT, REVIEW, PAYMENT)
CORRECTION_TERMS = Terms(SEND_CORRECTION_ACTS, NEW_ACT, CORRECTION_REVIEW, PAYMENT)

NOT_DRAWN_UP = Event("balancing.act_not_drawn_up", _("The act couldn't be drawn up"))
