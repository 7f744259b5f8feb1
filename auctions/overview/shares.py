"""Who offered and won how much in a scope, and how concentrated that leaves the market."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import DateField, F, Max, Min, Q, QuerySet, TextField, Value
from django.db.models.functions import Cast
from django.shortcuts import get_object_or_404

from auctions.details.models import Auction
from auctions.overview.models import PROVIDER_SUMS, ProviderDay, ProviderMonth, sums_of
from auctions.overview.scope import By, Scope, month_end
from auctions.overview.selectors import History, Period, against_cost
from auctions.rules.competition import hhi, percent
from auctions.rules.outcome import weighted_price
from providers.register.models import Provider
from providers.register.selectors import ever_in_reserve_register


@dataclass
class Takings:
    offered_mwh: int = 0
    accepted_mwh: int = 0
    value: int = 0
    indispensable_hours: int = 0

    def add(self, offered_mwh: int, accepted_mwh: int, value: int, indispensable_hours: int) -> None:
        self.offered_mwh += int(offered_mwh)
        self.accepted_mwh += int(accepted_mwh)
        self.value += int(value)
        self.indispensable_hours += int(indispensable_hours)


class Share(NamedTuple):
    """One provider's part of a period."""

    id: UUID
    name: str
    first_date: date
    last_date: date
    offered_mwh: int
    accepted_mwh: int
    share_percent: str | None
    """Of all that was accepted."""
    win_percent: str | None
    """Of what it offered."""
    weighted_price: int | None
    value: int
    indispensable_hours: int


class AuctionShare(NamedTuple):
    """One provider's part of an auction."""

    id: UUID
    number: str
    title: str
    first_date: date
    last_date: date
    offered_mwh: int
    accepted_mwh: int
    weighted_price: int | None
    value: int


class Competition(NamedTuple):
    period: Period
    hhi: int | None
    largest_percent: str | None
    winners: int
    gas_price: int | None
    cost_ceiling: int | None
    won_mwh: dict[UUID, int]
    """By provider."""

    @property
    def first_date(self) -> date:
        return self.period.first_date

    @property
    def last_date(self) -> date:
        return self.period.last_date


def listed_provider(provider_id: UUID) -> Provider:
    """With its declared units. A candidate has no public page."""
    return get_object_or_404(ever_in_reserve_register(), pk=provider_id)


def shares(scope: Scope, whole: Period) -> list[Share]:
    """Everyone who offered, the largest winner first."""
    takings: dict[UUID, Takings] = defaultdict(Takings)
    for _start, rows in _sources(replace(scope, by=By.MONTH)):
        for provider_id, *sums in rows.values_list("provider").annotate(*sums_of(PROVIDER_SUMS)):
            takings[provider_id].add(*sums)
    names = dict(Provider.objects.filter(pk__in=takings).values_list("pk", "name"))
    found = [_share(provider_id, names[provider_id], own, whole) for provider_id, own in takings.items()]
    return sorted(found, key=lambda share: (-share.accepted_mwh, share.name))


def provider_history(provider: Provider, scope: Scope, market: History) -> tuple[Share, list[Share]]:
    """In the whole scope, and in each of the market's periods."""
    whole, takings = Takings(), defaultdict[date, Takings](Takings)
    for start, rows in _sources(scope):
        own = rows.filter(provider=provider).annotate(start=start)
        for day, _own, *sums in own.values_list("start", "provider").annotate(*sums_of(PROVIDER_SUMS)):
            whole.add(*sums)
            takings[day].add(*sums)
    periods = [_share(provider.pk, provider.name, takings[each.first_date], each) for each in market.periods]
    return _share(provider.pk, provider.name, whole, market.whole), periods


def provider_auctions(provider: Provider, scope: Scope) -> QuerySet[Any, Any]:
    """Its sums for each auction in which it offered, of the scope's days alone. Latest first."""
    days = ProviderDay.objects.filter(scope.rows, provider=provider).values_list("auction")
    sums = days.annotate(*sums_of(PROVIDER_SUMS), first=Min("date"), last=Max("date"))
    return sums.order_by("-first", "auction")


def with_auctions(rows: Sequence[Any]) -> list[AuctionShare]:
    """For a page of `provider_auctions`."""
    auctions = Auction.objects.filter(pk__in=[row[0] for row in rows]).values_list("pk", "number", "title")
    names = {row[0]: row for row in auctions}
    return [
        AuctionShare(*names[pk], first, last, int(offered), int(won), weighted_price(int(value), int(won)), int(value))
        for pk, offered, won, value, _hours, first, last in rows
    ]  # fmt: skip


def competition(scope: Scope, market: History) -> tuple[Competition, list[Competition]]:
    """In the whole scope, and in each of its periods. Shares are of the accepted MW·h."""
    won: dict[date | None, Counter[str]] = defaultdict(Counter)
    for start, rows in _sources(scope):
        # Ids stay text, since years of them take longer to make into UUIDs than to read.
        winners = rows.filter(accepted_mwh__gt=0).annotate(start=start, who=Cast("provider", TextField()))
        for day, provider, mwh in winners.values_list("start", "who", "accepted_mwh"):
            won[day][provider] += mwh
            won[None][provider] += mwh
    ids = {text: UUID(text) for text in won[None]}
    periods = [market.whole, *market.periods]
    volumes = [won[None], *(won[each.first_date] for each in market.periods)]
    whole, *parts = (
        Competition(
            period, hhi(own.values()), percent(max(own.values(), default=0), period.accepted_mwh), len(own),
            *cost, {ids[text]: mwh for text, mwh in own.items()},
        )
        for period, own, cost in zip(periods, volumes, against_cost(periods), strict=True)
    )  # fmt: skip
    return whole, parts


def _sources(scope: Scope) -> Iterator[tuple[Any, QuerySet[Any]]]:
    """Rows that cover the scope once, each with the first day of its period. Whole months come ready summed."""
    if scope.by == By.DAY:
        yield F("date"), ProviderDay.objects.filter(scope.rows)
        return
    months = ProviderMonth.objects.filter(scope.rows)
    for first in {scope.first_date, scope.start_of(scope.last_date)}:
        last = scope.end_of(first)
        if (first.day, last) != (1, month_end(first)):
            months = months.exclude(date=first)
            yield (
                Value(first, DateField()),
                ProviderDay.objects.filter(scope.place & Q(date__range=(first, last))),
            )
    yield F("date"), months


def _share(provider_id: UUID, name: str, own: Takings, market: Period) -> Share:
    return Share(
        provider_id, name, market.first_date, market.last_date, own.offered_mwh, own.accepted_mwh,
        percent(own.accepted_mwh, market.accepted_mwh), percent(own.accepted_mwh, own.offered_mwh),
        weighted_price(own.value, own.accepted_mwh), own.value, own.indispensable_hours,
    )  # fmt: skip
