"""What ties an auction to others: its series, and shortfalls either way. For `auctions/relatives.html`."""

from datetime import datetime
from typing import Any

from auctions.details.models import Auction
from auctions.series.occurrences import hindrances
from auctions.series.selectors import occurrence_of
from auctions.shortfall.selectors import shortfall_of
from core.accounts.roles import Permission, allows


def relatives(auction: Auction, *, reader: Any, now: datetime) -> dict[str, Any]:
    occurrence = occurrence_of(auction)
    context: dict[str, Any] = {"series": occurrence and occurrence.series, "alerts": []}
    if auction.appeal_deadline_id:
        context["reruns"] = (
            auction.reruns.filter(published_at__isnull=False).defer("need_by_day").order_by("number")
        )
    if not allows(reader, Permission.SEE_ALL) or auction.cancelled_at:
        return context
    if auction.opened_at:
        context["shortfall"] = shortfall_of(auction, now=now)
    if occurrence and not auction.published_at:
        context["alerts"] += hindrances(occurrence.series, auction, now=now)
    if auction.shortfall_of:
        context["alerts"] += shortfall_of(auction.shortfall_of, now=now).excess_of(auction)
    return context
