from datetime import datetime

from auctions.awards.models import Result
from auctions.details import events as details
from auctions.details.models import Auction
from auctions.results import events as results
from auctions.shortfall import events
from auctions.shortfall.services import follow_shortfall, report_excess
from core.audit.services import on_recorded
from core.cautions import caution
from core.db.locks import locked


@on_recorded(results.PUBLISHED, results.CORRECTED)
def follow_results(result: Result, *, now: datetime) -> None:
    report_excess(follow_shortfall(result.auction, now=now), now=now)


@on_recorded(details.ANNOUNCED, details.AMENDED, details.CANCELLED)
def follow_rerun(auction: Auction, *, now: datetime) -> None:
    if auction.shortfall_of:
        is_cancelled = auction.cancelled_at is not None
        shortfall = follow_shortfall(locked(auction.shortfall_of), now=now, tells=is_cancelled)
        caution([] if is_cancelled else shortfall.excess_of(auction))


@events.COVER.on_due
def keep_task_for_later_hours(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    follow_shortfall(auction, now=due_at, tells=False)
