from collections.abc import Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from auctions.details.models import Auction, Status
from core.accounts.models import User, has_role
from core.accounts.roles import Permission, allows, roles_with
from core.installation.uptime import down_since
from core.rules.refusals import OutOfOrder
from core.rules.systems import MarketRole
from providers.register.models import Standing, Unit


def visible_auctions(user: Any) -> QuerySet[Auction]:
    """Drafts are for staff alone. `user` may be anonymous."""
    auctions = Auction.objects.select_related("appeal_deadline", "cross_section", "totals").order_by(
        "-gate_closes_at", "-created_at"
    )
    return auctions if allows(user, Permission.SEE_ALL) else auctions.filter(published_at__isnull=False)


def find_auction(user: Any, auction_id: UUID) -> Auction:
    """Every offer runs this, so it joins nothing: until the results, an auction has no appeal deadline to read."""
    auction = get_object_or_404(Auction, pk=auction_id)
    if not (auction.published_at or allows(user, Permission.SEE_ALL)):
        raise Http404
    return auction


def in_status(status: str, *, now: datetime) -> Q:
    """`Auction.status` as a filter."""
    live = Q(cancelled_at=None, published_at__isnull=False)
    unopened = live & Q(opened_at=None, gate_closes_at__gt=now)
    return {
        Status.DRAFT: Q(published_at=None),
        Status.ANNOUNCED: unopened & Q(gate_opens_at__gt=now),
        Status.OPEN: unopened & Q(gate_opens_at__lte=now),
        Status.CLOSED: live
        & Q(appeal_deadline=None)
        & (Q(opened_at__isnull=False) | Q(gate_closes_at__lte=now)),
        Status.RESULTS_PUBLISHED: live & Q(appeal_deadline__due_at__gt=now),
        Status.FINAL: live & Q(appeal_deadline__due_at__lte=now),
        Status.CANCELLED: Q(cancelled_at__isnull=False),
    }[Status(status)]


def traders_to_tell(auction: Auction) -> QuerySet[User]:
    """Traders of the providers that the auction is for, and of any that has already offered in it."""
    invited = Q(company__provider__standing=Standing.REGISTERED)
    invited &= has_role(MarketRole.RESERVE_PROVIDER, field="company__roles")
    if auction.cross_section_id:
        invited &= Q(company__provider__units__code__in=auction.listed_units)
    took_part = Q(company__in=auction.offer_versions.values("unit__provider"))
    return User.objects.filter(
        invited | took_part, is_active=True, role__in=roles_with(Permission.TRADE)
    ).distinct()


def with_status(auctions: Iterable[Auction], *, now: datetime) -> list[tuple[Auction, Status]]:
    return [(auction, auction.status(now)) for auction in auctions]


def current_auctions(user: Any, *, now: datetime) -> list[Auction]:
    """Those without results yet, next gate first. A provider sees the ones that its units are listed for."""
    pending = visible_auctions(user).filter(cancelled_at=None, appeal_deadline=None)
    auctions = list(pending.order_by("gate_closes_at"))
    if company_id := getattr(user, "company_id", None):
        codes = set(Unit.objects.filter(provider=company_id).values_list("code", flat=True))
        auctions = [a for a in auctions if not a.cross_section_id or codes.intersection(a.listed_units)]
    stages = [Status.OPEN, Status.ANNOUNCED, Status.CLOSED, Status.DRAFT]
    return sorted(auctions, key=lambda auction: stages.index(auction.status(now)))


def latest_with_results() -> QuerySet[Auction]:
    return visible_auctions(None).filter(appeal_deadline__isnull=False)[:5]


def require_announced(status: Status, *, clause: str) -> None:
    if status in (Status.DRAFT, Status.CANCELLED):
        message = _("This is only for an announced auction. This one is: %s.") % status.label
        raise OutOfOrder("not_announced", message, clause=clause)


def outage_at_closure(auction: Auction, *, now: datetime) -> datetime | None:
    """Since when the platform had been down, if it was when an online auction's gate closed."""
    closes_at = auction.gate_closes_at
    if auction.is_on_paper or closes_at is None or not auction.published_at or now < closes_at:
        return None
    return down_since(closes_at, now=now)
