"""The market auction by auction. One that touches the chosen period counts whole."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet, Sum

from auctions.details.models import Auction
from auctions.overview.models import AuctionTotals, ProviderDay


class AuctionFigures(NamedTuple):
    id: UUID
    number: str
    title: str
    cross_section_name: str | None
    first_date: date
    last_date: date
    need_mwh: int
    offered_mwh: int
    accepted_mwh: int
    shortfall_mwh: int
    bidders: int | None
    weighted_price: int | None
    value: int | None


class MonthWon(NamedTuple):
    month: date
    provider: str
    accepted_mwh: int
    value: int


class Market(NamedTuple):
    auctions: list[AuctionFigures]
    provider_months: list[MonthWon]


def market(auctions: QuerySet[Auction]) -> Market:
    """Of those whose prices are public."""
    disclosed = (
        AuctionTotals.objects.filter(auction__in=auctions, value__isnull=False)
        .select_related("auction__cross_section")
        .defer("winners", "auction__need_by_day")
        .order_by("auction__first_date", "auction__number")
    )
    won = ProviderDay.objects.filter(auction__in=auctions, accepted_mwh__gt=0)
    months: dict[tuple[date, str], list[int]] = defaultdict(lambda: [0, 0])
    for day, name, mwh, value in won.values_list("date", "provider__name").annotate(
        Sum("accepted_mwh"), Sum("value")
    ):
        sums = months[day.replace(day=1), name]
        sums[:] = sums[0] + int(mwh), sums[1] + int(value)
    return Market(
        list(map(_figures, disclosed)), sorted(MonthWon(*key, *sums) for key, sums in months.items())
    )


def _figures(totals: AuctionTotals) -> AuctionFigures:
    auction = totals.auction
    return AuctionFigures(
        auction.pk,
        auction.number,
        auction.title,
        auction.cross_section.name if auction.cross_section else None,
        *auction.period,
        totals.need_mwh,
        totals.offered_mwh,
        totals.accepted_mwh,
        totals.shortfall_mwh,
        totals.bidders,
        totals.weighted_price,
        totals.value,
    )
