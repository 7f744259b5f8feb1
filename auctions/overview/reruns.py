"""A shortfall that is auctioned again is the same need, so the market counts it once."""

from collections import Counter
from datetime import date

from django.db.models import Q

from auctions.details.models import Auction
from auctions.overview.models import MarketDay
from auctions.overview.selectors import MarketHour


def repeated_mw(auction: Auction) -> list[int]:
    """For each hour of its need, how much of it the market's days already hold as another auction's shortfall."""
    left: Counter[tuple[date, int]] = Counter()
    if auction.shortfall_of_id:
        earlier_reruns = Q(
            auction__shortfall_of=auction.shortfall_of_id, auction__published_at__lt=auction.published_at
        )
        days = MarketDay.objects.filter(Q(auction=auction.shortfall_of_id) | earlier_reruns)
        for auction_id, day, hourly in days.values_list("auction", "date", "hourly"):
            for hour in (MarketHour(auction_id, "", None, day, *figures) for figures in hourly):
                is_original = auction_id == auction.shortfall_of_id
                left[day, hour.hour] += hour.need_mw - hour.accepted_mw if is_original else -hour.need_mw
    return [max(min(left[day, hour], need_mw), 0) for day, hour, need_mw in auction.need]


def counted_after(auction: Auction) -> Q:
    """The auctions whose `repeated_mw` rests on this one's results."""
    reruns = Q(shortfall_of=auction)
    if auction.shortfall_of_id:
        return reruns | Q(shortfall_of=auction.shortfall_of_id, published_at__gt=auction.published_at)
    return reruns
