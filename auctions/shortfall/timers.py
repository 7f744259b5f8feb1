from datetime import datetime

from auctions.awards.cuts import auctions_cut_by, cuts_in
from auctions.awards.models import Result
from auctions.awards.selectors import published_results
from auctions.details import events as details
from auctions.details.models import Auction
from auctions.results import events as results
from auctions.shortfall import events
from auctions.shortfall.selectors import shortfall_of
from auctions.shortfall.services import follow_shortfall, recount_soon, report_excess
from core.audit.services import on_recorded
from core.cautions import caution
from core.db.locks import locked
from core.deadlines import services as deadlines


@on_recorded(results.PUBLISHED, results.CORRECTED)
def follow_results(result: Result, *, now: datetime) -> None:
    _follow_own(result.auction, now=now)
    if result.version > 1:
        _follow_those_cut(list(published_results(result.auction)), now=now)


@on_recorded(results.FINAL)
def follow_disclosure(auction: Auction, *, now: datetime) -> None:
    """Sealed awards counted for no cut until now."""
    if auction.edition.sealed_until_final and auction.first_final_at == now:
        published = list(published_results(auction))
        if cuts_in(published[-1]):
            _follow_own(auction, now=now)
        _follow_those_cut(published, now=now)


def _follow_own(auction: Auction, *, now: datetime) -> None:
    report_excess(follow_shortfall(auction, now=now), now=now)
    recount_soon(auction.reruns.all(), now=now)


def _follow_those_cut(published: list[Result], *, now: datetime) -> None:
    others = auctions_cut_by(published)
    for other in others:
        report_excess(shortfall_of(other, now=now), now=now)
    recount_soon(others, now=now)


@on_recorded(details.ANNOUNCED, details.AMENDED, details.CANCELLED)
def follow_rerun(auction: Auction, *, now: datetime) -> None:
    if auction.shortfall_of:
        is_cancelled = auction.cancelled_at is not None
        shortfall = follow_shortfall(locked(auction.shortfall_of), now=now, tells=is_cancelled)
        caution([] if is_cancelled else shortfall.excess_of(auction))
        if auction.published_at:
            recount_soon([each for each in shortfall.announced if each.number > auction.number], now=now)


@events.RECOUNT.on_due
def recount(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    follow_shortfall(auction, now=due_at, tells=not deadlines.running(auction, events.COVER).exists())


@events.COVER.on_due
def keep_task_for_later_hours(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    follow_shortfall(auction, now=due_at, tells=False)
