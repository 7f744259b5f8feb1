from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

PROPOSED = Event(
    "revision.proposed",
    _("Correction of the results proposed"),
    term=_("The term for confirming or declining it"),
)
CONFIRMED = Event("revision.confirmed", _("Correction of the results confirmed"))
DECLINED = Event("revision.declined", _("Correction of the results declined"))

# The Procedure gives it no term. It keeps the task in sight.
DECIDE = Term("revision.decide", _("Confirm or decline the correction"), Permission.RUN_AUCTIONS)
