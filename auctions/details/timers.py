from datetime import datetime

from auctions.details import events
from auctions.details.models import Auction
from auctions.details.selectors import traders_to_tell
from core.audit.services import record


@events.GATE_OPENING.on_due
def tell_of_opening(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    traders = traders_to_tell(auction)
    record(
        events.GATE_OPENED,
        subject=auction,
        actor=None,
        now=due_at,
        notify=traders,
        due_at=auction.gate_closes_at,
    )
