from django.utils.translation import gettext_lazy as _

from balancing.rules import terms
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules.terms import Span

RETURN_FUNDS = Term("balancing.refund", _("Order the return of free funds"), Permission.SETTLE, terms.REFUND)
LATE_TRANSFERS = Term(
    "balancing.late_transfers",
    _("Order the transfers that have since become possible"),
    Permission.SETTLE,
    Span(1, True, "7.3.2"),
)

REFUND_ASKED = Event(
    "balancing.refund_asked", _("Return of free funds requested"), term=_("The time to return them")
)
REFUND_ORDERED = Event("balancing.refund_ordered", _("Return of free funds ordered"))
REFUND_DECLINED = Event("balancing.refund_declined", _("No funds are free to return any more"))
ORDER_MADE = Event("balancing.order_made", _("Order for escrow transfers made"))
TRANSFER_CANCELLED = Event("balancing.transfer_cancelled", _("Transfer cancelled"))
