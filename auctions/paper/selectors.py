from datetime import date, datetime, timedelta
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from auctions.details.models import Auction
from auctions.details.selectors import find_auction
from auctions.offers.selectors import offers_are_public
from auctions.paper.models import SET_ASIDE, Envelope, Representative
from core.accounts.roles import Permission, allows
from core.rules.trading_time import kyiv_date


def find_paper_auction(user: Any, auction_id: UUID) -> Auction:
    auction = find_auction(user, auction_id)
    if not (auction.is_on_paper and auction.published_at):
        raise Http404
    return auction


def auction_day(auction: Auction) -> date:
    """The day on which the gate closes. One that closes at 24:00 belongs to the day that ends."""
    return kyiv_date(auction.gate[1] - timedelta(microseconds=1))


def envelopes_of(auction: Auction) -> QuerySet[Envelope]:
    """In order of hand-in."""
    related = ("unit__provider", "representative", "entered_by", "decided_by")
    return auction.envelopes.select_related(*related).defer("sealed")


def standing_envelopes(auction: Auction) -> QuerySet[Envelope]:
    return envelopes_of(auction).exclude(state__in=SET_ASIDE)


def find_envelope(officer: Any, auction_id: UUID, envelope_id: object) -> Envelope:
    return get_object_or_404(envelopes_of(find_paper_auction(officer, auction_id)), pk=envelope_id)


def visible_envelopes(auction: Auction, *, reader: Any, now: datetime) -> QuerySet[Envelope]:
    """Until the gate closes, only staff and an envelope's own company know that it exists."""
    was_cancelled_first = auction.cancelled_at is not None and auction.cancelled_at < auction.gate[1]
    if allows(reader, Permission.SEE_ALL) or (now >= auction.gate[1] and not was_cancelled_first):
        return envelopes_of(auction)
    return envelopes_of(auction).filter(unit__provider=getattr(reader, "company_id", None))


def visible_representatives(auction: Auction, *, reader: Any) -> QuerySet[Representative]:
    people = auction.representatives.select_related("provider").order_by("registered_at", "name")
    if allows(reader, Permission.SEE_ALL):
        return people
    return people.filter(provider=getattr(reader, "company_id", None))


def may_read_protocol(auction: Auction, *, reader: Any, now: datetime) -> bool:
    """Causes of rejection tell of offers, so they are public only once the offers are."""
    return allows(reader, Permission.SEE_ALL) or offers_are_public(auction, now=now)
