from datetime import datetime

from auctions.awards.binding import on_awards
from auctions.details.models import Auction
from auctions.overview.cost_prices import source_of_ceilings
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from settlement import events
from settlement.acts.models import Act
from settlement.cost_ceilings import cost_ceilings
from settlement.decades.chasing import CHASED, start_chase
from settlement.decades.models import Settlement
from settlement.decades.old_readings import report_old_readings
from settlement.decades.opening import follow_awards
from settlement.decades.services import follow_inputs

on_awards(follow_awards)
source_of_ceilings(cost_ceilings)
for term in CHASED:
    term.on_due(start_chase)


@events.REVIEW_DECADE.on_due
def review_decade(settlement: Settlement, *, due_at: datetime, now: datetime) -> None:
    report_old_readings(follow_inputs(settlement, now=now, keeps_acts=True), now=now)
    start_chase(settlement, due_at=now, now=now)


@events.REVIEW_AUCTION.on_due
def review_auction(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    follow_awards(auction, at=now, keeps_acts=True)


@events.INFORM.on_overdue
def report_missing_answer(act: Act, *, due_at: datetime) -> None:
    officers = staff_with(Permission.SETTLE)
    record(events.INFORMATION_MISSING, subject=act, actor=None, now=due_at, notify=officers)
