from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

BOOK_STATEMENTS = Term(
    "balancing.statements", _("Book the escrow statements for the check"), Permission.SETTLE
)

BOOKED = Event("balancing.statements_booked", _("Escrow statements booked"))
ENTRY_ASSIGNED = Event("balancing.entry_assigned", _("Guarantor's payment recognised"))
