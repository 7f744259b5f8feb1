from django.utils.translation import gettext_lazy as _

from balancing.rules import terms
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

_OFFICERS = Permission.SETTLE

PRELIMINARY_REPORTS = Term(
    "balancing.preliminary_reports", _("Issue the preliminary reports"), _OFFICERS, terms.NEXT_DAY
)
REMARKS_END = Term("balancing.remarks_end", _("Open for remarks"), None, terms.REMARKS, lapses=True)
PASS_REMARKS = Term(
    "balancing.pass_remarks", _("Pass the remarks to the metering administrator"), _OFFICERS, terms.NEXT_DAY
)
ANSWERS = Term(
    "balancing.answers",
    _("Enter the metering administrator's answer to the remarks"),
    _OFFICERS,
    terms.UPDATED_DATA,
)
REST = Term("balancing.rest", _("The reports follow on the next working day"), None, lapses=True)
CORRECTION_REPORTS = Term(
    "balancing.correction_reports", _("Issue the correction reports"), _OFFICERS, terms.NEXT_DAY
)

OPENED = Event("balancing.correction_opened", _("Correction started"))
NO_UPDATE = Event("balancing.no_update", _("No updated data came, so a planned correction is left out"))
REMARK_SENT = Event("balancing.remark_sent", _("Remarks sent"), term=_("The time to pass them on"))
REMARKS_PASSED = Event("balancing.remarks_passed", _("Remarks passed to the metering administrator"))
REMARKS_ANSWERED = Event(
    "balancing.remarks_answered", _("The metering administrator has answered the remarks")
)
COMPLETED = Event("balancing.correction_issued", _("All correction reports issued"))
CANCELLED = Event("balancing.correction_cancelled", _("Correction cancelled"))
