"""The market across auctions, from the latest published results whose prices are public."""

from datetime import date
from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet, Sum
from django.db.models.functions import TruncMonth

from auctions.awards.binding import latest_published_results
from auctions.awards.models import Disclosure, UnitDay
from auctions.details.models import Auction
from auctions.rules.outcome import weighted_price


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
    bidders: int
    weighted_price: int | None
    value: int


class ProviderMonth(NamedTuple):
    month: date
    provider: str
    accepted_mwh: int
    value: int


class Market(NamedTuple):
    auctions: list[AuctionFigures]
    provider_months: list[ProviderMonth]


def market(auctions: QuerySet[Auction]) -> Market:
    results = latest_published_results().filter(auction__in=auctions).values("pk")
    disclosures = (
        Disclosure.objects.filter(result__in=results)
        .select_related("result__auction__cross_section")
        .defer("result__sealed", "result__auction__need_by_day")
        .order_by("result__auction__first_date", "result__auction__number")
    )
    months = (
        UnitDay.objects.filter(result__in=results, accepted_mw__gt=0)
        .values_list(TruncMonth("date"), "unit__provider__name")
        .annotate(Sum("accepted_mw"), Sum("value"))
    )
    shares = sorted(ProviderMonth(month, name, int(mwh), int(value)) for month, name, mwh, value in months)
    return Market([_figures(disclosure) for disclosure in disclosures], shares)


def _figures(totals: Disclosure) -> AuctionFigures:
    auction = totals.result.auction
    return AuctionFigures(
        auction.pk,
        auction.number,
        auction.title,
        auction.cross_section.name if auction.cross_section else None,
        *auction.period,
        totals.need_mw,
        totals.offered_mw,
        totals.accepted_mw,
        totals.need_mw - totals.accepted_mw,
        totals.bidders,
        weighted_price(totals.value, totals.accepted_mw),
        totals.value,
    )
