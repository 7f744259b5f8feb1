from django.utils.translation import gettext_lazy as _

from billing.cases.kinds import Terms
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules.terms import Span

SEND_CLAIM = Term("curtailment.claim", _("Send the month's metering and claim"), Permission.ACCOUNT)
REVIEW_CLAIM = Term(
    "curtailment.claim_review", _("Accept or return the claim"), Permission.SETTLE, Span(3, False, "5.20.1")
)
# Readings: the act is returned as the same contract's other act is, and we have seen no term for paying.
_ANSWER, _PAYMENT = Span(2, True, "5.9"), Span(5, True, "7.4")
REVIEW_ACT = Term(
    "curtailment.act_review", _("Sign or dispute the act"), Permission.ACCOUNT, _ANSWER, lapses=True
)

# No rule gives these a term. They keep the task in sight, and missing one has no effect.
SEND_NEW_CLAIM = Term("curtailment.new_claim", _("Send a new claim"), Permission.ACCOUNT)
SEND_NEW_ACT = Term("curtailment.new_act", _("Send a new or correcting act"), Permission.SETTLE)

COMPENSATION_TERMS = Terms(
    Term("curtailment.compensation_act", _("Send the compensation act"), Permission.SETTLE),
    SEND_NEW_ACT,
    REVIEW_ACT,
    Term("curtailment.compensation", _("Pay the compensation"), Permission.SETTLE, _PAYMENT),
)
PENALTY_TERMS = Terms(
    Term("curtailment.penalty_act", _("Send the penalty act"), Permission.SETTLE),
    SEND_NEW_ACT,
    REVIEW_ACT,
    Term("curtailment.penalty", _("Pay the penalty"), Permission.ACCOUNT, _PAYMENT),
)

METERING_SENT = Event("curtailment.metering_sent", _("Metering sent"))
METERING_REPLACED = Event("curtailment.metering_replaced", _("The producer replaced the operator's metering"))
CLAIM_SENT = Event("curtailment.claim_sent", _("Claim sent"))
CLAIM_ACCEPTED = Event("curtailment.claim_accepted", _("Claim accepted"))
CLAIM_RETURNED = Event("curtailment.claim_returned", _("Claim returned"))
CLAIM_OUTDATED = Event(
    "curtailment.claim_outdated", _("Commands or metering changed, so a new claim is needed")
)
CLAIM_CUT = Event("curtailment.claim_cut", _("No new claim came, so the operator set the figures"))
PENALTY_WAIVED = Event("curtailment.penalty_waived", _("Penalty waived"))
PENALTY_RESTORED = Event("curtailment.penalty_restored", _("Waiver taken back"))
CORRECTION_NEEDED = Event("curtailment.correction_needed", _("The signed act needs a correcting act"))
LOG_DISCLOSED = Event("curtailment.log_disclosed", _("Command log given for a dispute"))
LOG_TAKEN = Event("curtailment.log_taken", _("Command log downloaded"))
