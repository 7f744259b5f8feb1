from datetime import timedelta

from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

_OFFERING = _("The time for offers")

DRAFTED = Event("auction.drafted", _("Auction drafted"))
DRAFT_CHANGED = Event("auction.draft_changed", _("Draft changed"))
DRAFT_DISCARDED = Event("auction.draft_discarded", _("Draft discarded"))
ANNOUNCED = Event("auction.announced", _("Auction announced"), term=_OFFERING)
AMENDED = Event("auction.amended", _("Details changed"), term=_OFFERING)
CANCELLED = Event("auction.cancelled", _("Auction cancelled"))
GATE_OPENED = Event("auction.gate_opened", _("The gate opened"), term=_OFFERING)
GATE_CLOSED = Event("auction.gate_closed", _("The gate closed"))
COAL_FOUND = Event("auction.coal_found", _("Coal unit admitted"))

_HOUR = timedelta(hours=1)

GATE_OPENING = Term("auction.gate_opening", _("The gate opens"), None, lapses=True)
GATE_CLOSURE = Term("auction.gate_closure", _("The gate closes"), None, lapses=True)
SEND_OFFERS = Term(
    "auction.send_offers",
    _("Send offers before the gate closes"),
    Permission.TRADE,
    lapses=True,
    remind_before=_HOUR,
    progress_is_secret=True,
)
PUBLISH_RESULTS = Term(
    "auction.publish_results", _("Publish the results"), Permission.RUN_AUCTIONS, remind_before=_HOUR
)
