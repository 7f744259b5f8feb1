from datetime import datetime

from auctions.awards.binding import on_awards
from auctions.details.models import Auction
from billing.cases.chasing import start_chase
from settlement.decades import events
from settlement.decades.models import Settlement
from settlement.following.old_readings import report_old_readings
from settlement.following.opening import follow_awards
from settlement.following.services import follow_inputs

on_awards(follow_awards)
for term in (events.SEND_ACT, events.SEND_NEW_ACT):
    term.on_due(start_chase)


@events.REVIEW_DECADE.on_due
def review_decade(settlement: Settlement, *, due_at: datetime, now: datetime) -> None:
    report_old_readings(follow_inputs(settlement, now=now, keeps_acts=True), now=now)
    start_chase(settlement, due_at=now, now=now)


@events.REVIEW_AUCTION.on_due
def review_auction(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    follow_awards(auction, at=now, keeps_acts=True)
