from django.utils.translation import gettext_lazy as _

from billing.cases.kinds import Terms
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from monitoring.policy.models import SetLength

_OPERATOR, _PROVIDER = Permission.SETTLE, Permission.ACCOUNT
_ACT, _PAYMENT = SetLength("act_days"), SetLength("payment_days")

SEND_REPORT = Term("monitoring.report", _("Send the monitoring report"), _OPERATOR, SetLength("report_days"))
OBJECT = Term(
    "monitoring.objection",
    _("Agree with the monitoring report, or object"),
    _PROVIDER,
    SetLength("objection_days"),
    lapses=True,
)
ANSWER = Term("monitoring.answer", _("Answer the objection"), _OPERATOR, SetLength("answer_days"))
REVIEW_ACT = Term(
    "monitoring.act_review", _("Sign or dispute the act"), _PROVIDER, SetLength("review_days"), lapses=True
)
SEND_NEW_ACT = Term("monitoring.new_act", _("Send a new or correcting act"), _OPERATOR)

PAY_TERMS = Terms(
    Term("monitoring.pay_act", _("Send the act for provided reserves"), _OPERATOR, _ACT),
    SEND_NEW_ACT,
    REVIEW_ACT,
    Term("monitoring.pay", _("Pay for provided reserves"), _OPERATOR, _PAYMENT),
)
PENALTY_TERMS = Terms(
    Term("monitoring.penalty_act", _("Send the penalty act"), _OPERATOR, _ACT),
    SEND_NEW_ACT,
    REVIEW_ACT,
    Term("monitoring.penalty", _("Pay the penalty"), _PROVIDER, _PAYMENT),
)

HOURS_DECIDED = Event("monitoring.hours_decided", _("Hours without data were decided"))
PENALTY_ENTERED = Event("monitoring.penalty_entered", _("Penalty entered"))
REPORT_SENT = Event("monitoring.report_sent", _("Monitoring report sent"), term=_("The time to object"))
REPORT_AGREED = Event("monitoring.report_agreed", _("The provider agreed with the report"))
REPORT_OUTDATED = Event(
    "monitoring.report_outdated", _("The decade has changed since its report, and needs a new one")
)
OBJECTED = Event(
    "monitoring.objected", _("The provider objected to the report"), term=_("The time to answer")
)
UPHELD = Event("monitoring.objection_upheld", _("Objection upheld"))
REJECTED = Event("monitoring.objection_rejected", _("Objection rejected"))
CORRECTION_NEEDED = Event("monitoring.correction_needed", _("The signed act needs a correcting act"))
