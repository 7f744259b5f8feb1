"""What the sweep does from an auction's gate closure until its results are final."""

from datetime import datetime

from auctions.details import events
from auctions.details.models import Auction
from auctions.details.selectors import traders_to_tell
from auctions.offers.entry.drafts import erase_drafts
from auctions.results import services as results
from auctions.results.events import APPEAL_PERIOD, APPEALS_ENDED_IN_OUTAGE, OUTAGE_CHECK
from auctions.results.leaving import follow_capacity
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.deadlines import services as deadlines
from core.installation.uptime import down_since
from providers.register.obligations import on_less_capacity


@events.GATE_CLOSURE.on_due
def close_and_clear(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    record(events.GATE_CLOSED, subject=auction, actor=None, now=due_at)
    erase_drafts(auction)
    if auction.is_on_paper:
        return
    results.open_and_clear(auction=auction, at=due_at)
    # If clearing had to be tried again, the time for publishing may have gone by meanwhile.
    if deadlines.running(auction, events.PUBLISH_RESULTS).filter(fire_at=None).exists():
        results.publish_if_set_to(auction=auction, now=now)


@OUTAGE_CHECK.on_due
def look_for_outage(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    results.report_outage(auction=auction, now=now)


@events.PUBLISH_RESULTS.on_due
def publish_at_announced_time(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    results.publish_if_set_to(auction=auction, now=now)


@APPEAL_PERIOD.on_outage
def tell_of_outage(auction: Auction, *, at: datetime, due_at: datetime | None = None) -> None:
    readers = [*staff_with(Permission.RUN_AUCTIONS), *traders_to_tell(auction)]
    record(APPEALS_ENDED_IN_OUTAGE, subject=auction, actor=None, now=at, notify=readers, due_at=due_at)


@APPEAL_PERIOD.on_due
def end_appeal_period(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    if down_since(due_at, now=now):
        tell_of_outage(auction, at=due_at)
    results.make_final(auction=auction, at=due_at)


on_less_capacity(follow_capacity)
