from django.utils.translation import gettext_lazy as _

from core.audit.event import Event
from core.deadlines.term import Term

_OFFERING = _("The time for offers")

# Their codes start with "offer.", which keeps their mail out of the metrics.
SET = Event("offer.standing_set", _("Standing offer set"))
ENDED = Event("offer.standing_ended", _("Standing offer ended"))
READ_BY_OWNER = Event("offer.standing_read", _("Standing offer read by its company"))
UNFIT = Event(
    "offer.standing_unfit", _("A standing offer no longer fits, and won't be sent as it is"), is_private=True
)
# Staff set the need, so whether an offer fits it would tell them of its volumes. The log has one entry for all.
ALL_SENT = Event("offers.standing_sent", _("Any standing offers that fit were sent"))
SENT = Event(
    "offer.standing_sent", _("Offer received from your standing offer"), term=_OFFERING, is_private=True
)
NOT_SENT = Event(
    "offer.standing_not_sent",
    _("A standing offer didn't fit this auction, and wasn't sent"),
    term=_OFFERING,
    is_private=True,
)

# Both run whether or not there are standing offers, so a timer tells nobody that there are.
SENDING = Term("standing.sending", _("Standing offers are sent"), None, lapses=True)
RECHECK = Term("standing.recheck", _("Standing offers are checked again"), None, lapses=True)
