"""What the screens found in a scope, gathered by provider or unit and put as questions."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Count, Max, Q, QuerySet, Sum
from django.urls import reverse
from django.utils.translation import gettext as _

from auctions.overview.models import HeldBackDay, Pattern, SamePricesDay
from auctions.overview.scope import Scope
from auctions.rules.competition import percent
from core.rules import formats


class Question(NamedTuple):
    question: str
    evidence: str
    example: str
    provider_ids: list[UUID]
    unit: str | None
    days: int
    hours: int
    auction_id: UUID
    version: int
    date: date
    hour: int
    """These four name the example, which is from the latest such day."""

    @property
    def example_url(self) -> str:
        return (
            f"{reverse('results-hour', args=[self.auction_id, self.date, self.hour])}?version={self.version}"
        )


def _same_price_groups(scope: Scope) -> QuerySet[Any, Any]:
    """One for each pair of providers, most hours first."""
    groups = SamePricesDay.objects.filter(scope.rows).values("provider", "rival")
    sums: QuerySet[Any, Any] = groups.annotate(
        **_extent(), same=Sum("same_prices"), compared=Sum("compared_prices")
    )
    return sums.order_by("-all_hours", "provider", "rival")


def _same_price_questions(scope: Scope, groups: Sequence[dict[str, Any]]) -> list[Question]:
    def word(group: dict[str, Any], latest: SamePricesDay) -> Question:
        one, other = sorted([latest.provider.name, latest.rival.name])
        facts = {
            "one": one,
            "other": other,
            "same": formats.number(group["same"]),
            "compared": formats.number(group["compared"]),
            "percent": formats.number(percent(group["same"], group["compared"]) or 0),
            "price": formats.uah(latest.price),
        }
        return _question(
            group,
            latest,
            question=_("Why did %(one)s and %(other)s name the same prices?") % facts,
            evidence=_("Prices equal to the kopeck: %(same)s of %(compared)s, or %(percent)s %%.") % facts,
            example=_("both offered at %(price)s UAH/MW") % facts,
            provider_ids=[latest.provider_id, latest.rival_id],
            unit=None,
        )

    rows = SamePricesDay.objects.filter(scope.rows).select_related("provider", "rival")
    return [word(*each) for each in _with_latest(groups, rows, by=("provider", "rival"))]


def _held_back_groups(scope: Scope) -> QuerySet[Any, Any]:
    """One for each unit, most MW·h first."""
    groups = HeldBackDay.objects.filter(scope.rows).values("unit")
    return groups.annotate(**_extent(), held=Sum("held_mwh")).order_by("-held", "unit")


def _held_back_questions(scope: Scope, groups: Sequence[dict[str, Any]]) -> list[Question]:
    def word(group: dict[str, Any], latest: HeldBackDay) -> Question:
        facts = {
            "provider": latest.unit.provider.name,
            "unit": latest.unit.code,
            "held": formats.number(group["held"]),
            "offered": formats.number(latest.offered_mw),
            "possible": formats.number(latest.possible_mw),
        }
        return _question(
            group,
            latest,
            question=_("Why did %(provider)s offer less of %(unit)s than it could?") % facts,
            evidence=_("Not offered while its rivals couldn't cover the need: %(held)s MW·h.") % facts,
            example=_("it offered %(offered)s MW of a possible %(possible)s") % facts,
            provider_ids=[latest.unit.provider_id],
            unit=latest.unit.code,
        )

    rows = HeldBackDay.objects.filter(scope.rows).select_related("unit__provider")
    return [word(*each) for each in _with_latest(groups, rows, by=("unit",))]


def _extent() -> dict[str, Any]:
    return {"days": Count("date", distinct=True), "all_hours": Sum("hours"), "last_date": Max("date")}


def _with_latest(
    groups: Sequence[dict[str, Any]], rows: QuerySet[Any], *, by: tuple[str, ...]
) -> list[tuple[dict[str, Any], Any]]:
    if not groups:
        return []
    wanted = Q(date__in={group["last_date"] for group in groups})
    for name in by:
        wanted &= Q(**{f"{name}__in": {group[name] for group in groups}})
    found = {
        (row.date, *(getattr(row, f"{name}_id") for name in by)): row
        for row in rows.filter(wanted).order_by("hours", "auction")
    }
    keys = [(group["last_date"], *(group[name] for name in by)) for group in groups]
    # A correction may have taken a row away since the groups were read.
    return [(group, found[key]) for group, key in zip(groups, keys, strict=True) if key in found]


def _question(group: dict[str, Any], latest: Pattern, **wording: Any) -> Question:
    return Question(
        days=group["days"], hours=group["all_hours"], auction_id=latest.auction_id, version=latest.version,
        date=latest.date, hour=latest.hour, **wording,
    )  # fmt: skip


class Screen(NamedTuple):
    groups: Callable[[Scope], QuerySet[Any, Any]]
    word: Callable[[Scope, Sequence[dict[str, Any]]], list[Question]]
    """For one page of the groups."""


SAME_PRICES = Screen(_same_price_groups, _same_price_questions)
HELD_BACK = Screen(_held_back_groups, _held_back_questions)
