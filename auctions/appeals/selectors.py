from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from auctions.appeals.models import Appeal, Stage
from auctions.awards.selectors import outcome_of, published_results
from auctions.details.models import Auction, Status
from auctions.offers.selectors import offers_are_public, standing_offers
from auctions.results.view import ResultView, result_view
from auctions.rules.difference import Difference, difference
from core.accounts.models import User
from core.accounts.selectors import seen_by


class Listed(NamedTuple):
    appeal: Appeal
    stage: Stage
    is_overdue: bool
    is_readable: bool


def all_appeals() -> QuerySet[Appeal]:
    """Latest first. Anyone may know of an appeal; only its parties may read it."""
    related = ("auction", "provider", "result", "correction", "answer_deadline", "closing_deadline")
    heavy = ("auction__need_by_day", "result__sealed", "correction__sealed")
    return Appeal.objects.select_related(*related).defer(*heavy).order_by("-filed_at", "-number")


def appeals_of(user: User) -> QuerySet[Appeal]:
    return seen_by(user, all_appeals())


def find_appeal(user: User, appeal_id: object) -> Appeal:
    return get_object_or_404(appeals_of(user), pk=appeal_id)


def is_open(now: datetime) -> Q:
    """Waiting for the operator's answer, or for the provider's last word."""
    return Q(ending="") & (Q(closing_deadline=None) | Q(closing_deadline__due_at__gt=now))


def open_appeal_count(auction: Auction, *, now: datetime) -> int:
    return auction.appeals.filter(is_open(now)).count()


def listed(appeals: Any, *, reader: Any, now: datetime) -> list[Listed]:
    """`reader` may be anonymous."""
    return [
        Listed(a, a.stage(now), a.is_overdue(now), reader.is_authenticated and reader.is_party(a.provider_id))
        for a in appeals
    ]


def agreed_by_silence(auction: Auction, *, now: datetime) -> list[str]:
    """The bidders that let the appeal period of the latest results pass (6.6)."""
    if auction.status(now) != Status.FINAL or not offers_are_public(auction, now=now):
        return []
    appellants = auction.appeals.filter(result=published_results(auction).last()).values("provider")
    silent = standing_offers().filter(auction=auction).exclude(unit__provider__in=appellants)
    return sorted(set(silent.values_list("unit__provider__name", flat=True)))


def published_change(
    auction: Auction, version: int, *, reader: Any, now: datetime
) -> tuple[ResultView, Difference]:
    """A corrected version of the results, and how it differs from the one before."""
    if version < 2:
        raise Http404
    view = result_view(auction, reader=reader, now=now, version=version)
    before, after = map(outcome_of, view.versions[version - 2 : version])
    return view, difference(before, after, offers_are_public=view.shows_offers)
