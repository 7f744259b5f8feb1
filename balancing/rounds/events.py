from django.utils.translation import gettext_lazy as _

from balancing.rules import terms
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

_OFFICERS = Permission.SETTLE

DECADE_REPORTS = Term(
    "balancing.decade_reports", _("Enter the data for the decade's reports"), _OFFICERS, terms.DECADE_REPORT
)
CERTIFIED_DATA = Term("balancing.certified_data", _("Enter the month's certified metering"), _OFFICERS)
MONTHLY_REPORTS = Term(
    "balancing.monthly_reports", _("Enter all the data for the monthly reports"), _OFFICERS
)
UPDATED_DATA = Term(
    "balancing.updated_data", _("Enter updated certified data and start the planned correction"), _OFFICERS
)
SEND_ACTS = Term("balancing.acts", _("Draw up, sign and send the month's acts"), _OFFICERS)
SEND_CORRECTION_ACTS = Term(
    "balancing.correction_acts",
    _("Draw up, sign and send the correction acts"),
    _OFFICERS,
    terms.CORRECTION_ACT,
)
TRANSFER = Term("balancing.transfers", _("Order the acts' transfers and credits"), _OFFICERS, terms.TRANSFER)

REPORT_REPLACED = Event("balancing.report_replaced", _("Decade report replaced"))
