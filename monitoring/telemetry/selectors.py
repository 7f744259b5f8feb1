from datetime import date, datetime
from uuid import UUID

from django.db.models import Max, Q, QuerySet
from django.shortcuts import get_object_or_404

from core.accounts.models import User
from core.accounts.selectors import seen_by
from monitoring.telemetry.models import Delivery, PushToken, Recording
from monitoring.units.models import Block, ReserveUnit

MOST_PARTS = 30
"""After so many versions that only add, one holds the whole day again."""


def in_force(block: Block | None, day: date) -> list[Recording]:
    """The versions that make up the day, the latest first. No second is in two of them."""
    found = []
    for recording in (
        Recording.objects.filter(block=block, date=day)
        .select_related("file")
        .order_by("-version")[:MOST_PARTS]
    ):
        found.append(recording)
        if recording.is_whole:
            break
    return found


def frequency_coverage(first_date: date, last_date: date) -> dict[date, list[int]]:
    record = Recording.objects.filter(block=None, date__range=(first_date, last_date))
    latest = Q(pk=None)
    for day, version in record.values_list("date").annotate(Max("version")):
        latest |= Q(date=day, version=version)
    return dict(record.filter(latest).values_list("date", "coverage"))


def deliveries_to(unit: ReserveUnit | None) -> QuerySet[Delivery]:
    rows = Delivery.objects.filter(unit=unit).select_related("unit", "block").order_by("-created_at", "pk")
    return rows.prefetch_related("recordings__file", "recordings__block")


def delivery_for(user: User, delivery_id: UUID) -> Delivery:
    rows = Delivery.objects.prefetch_related("recordings__file", "recordings__block")
    return get_object_or_404(seen_by(user, rows, company="unit__provider"), pk=delivery_id)


def live_tokens(unit: ReserveUnit | None, reader: User, *, now: datetime) -> QuerySet[PushToken]:
    """Those of the reader's own side."""
    live = _tokens_of_side(reader).filter(unit=unit, token__revoked_at=None, token__expires_at__gt=now)
    return live.order_by("token__created_at", "pk")


def push_token_for(user: User, token_id: UUID) -> PushToken:
    return get_object_or_404(_tokens_of_side(user), pk=token_id)


def _tokens_of_side(user: User) -> QuerySet[PushToken]:
    rows = PushToken.objects.select_related("token__user", "unit").filter(
        token__user__company=user.company_id
    )
    return seen_by(user, rows, company="unit__provider")
