"""Awards as settlement and statistics read them."""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from typing import Any, NamedTuple, TypeVar
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet, Sum

from auctions.details.models import Auction
from auctions.results.models import Finality, Publication, Result, UnitDay
from core.rules.plant import Fuel


class DayAwards(NamedTuple):
    """What one unit won in one auction on one day."""

    unit_id: UUID
    auction_number: str
    edition_code: str
    date: date
    fuel: Fuel
    steps: list[list[int]]
    """[hour, price in kopecks, accepted MW] for each accepted step."""


def binding_results() -> QuerySet[Result]:
    """Each auction's latest final result. It still binds while a later version's appeal period runs."""
    later = Finality.objects.filter(
        result__auction=OuterRef("auction"), result__version__gt=OuterRef("version")
    )
    return Result.objects.filter(~Exists(later), finality__isnull=False).defer("sealed")


def latest_published_results() -> QuerySet[Result]:
    later = Publication.objects.filter(
        result__auction=OuterRef("auction"), result__version__gt=OuterRef("version")
    )
    return Result.objects.filter(~Exists(later), publication__isnull=False).defer("sealed")


def binding_days() -> QuerySet[UnitDay]:
    return UnitDay.objects.filter(result__in=binding_results().values("pk"))


def final_awards(unit_ids: Iterable[UUID], *, first_date: date, last_date: date) -> list[DayAwards]:
    """Binding awards from all auctions, by day and auction. Both dates are included."""
    days = binding_days().filter(
        unit__in=list(unit_ids), date__range=(first_date, last_date), accepted_mw__gt=0
    )
    columns = ("unit", "result__auction__number", "result__auction__edition_code", "date", "fuel", "awards")
    rows = days.order_by("date", "result__auction__number").values_list(*columns)
    return [
        DayAwards(unit, number, code, day, Fuel(fuel), steps) for unit, number, code, day, fuel, steps in rows
    ]


def unsettled_auctions(provider_id: UUID, *, first_date: date, last_date: date) -> QuerySet[Auction]:
    """Auctions for these days in which the provider took part and whose latest results aren't final yet."""
    final = Finality.objects.filter(result__in=latest_published_results().values("pk"))
    return (
        Auction.objects.filter(first_date__lte=last_date, last_date__gte=first_date, cancelled_at=None)
        .filter(opened_at__isnull=False, offer_versions__unit__provider=provider_id)
        .exclude(pk__in=final.values("result__auction"))
        .distinct()
    )


def offered_and_won(provider_id: UUID) -> QuerySet[Any, Any]:
    """For each auction with binding results: the provider's `offered` and `won` MW·h, and their `worth`."""
    return (
        binding_days()
        .filter(unit__provider=provider_id)
        .values("result__auction", "result__auction__number", "result__auction__title")
        .annotate(offered=Sum("offered_mw"), won=Sum("accepted_mw"), worth=Sum("value"))
        .order_by("-result__auction__number")
    )


Listener = TypeVar("Listener", bound=Callable[..., None])
_listeners: list[Callable[..., None]] = []


def on_final(listener: Listener) -> Listener:
    """In a `timers.py`: `listener(result, *, at)` runs in the transaction that makes a result bind."""
    _listeners.append(listener)
    return listener


def announce_final(result: Result, *, at: datetime) -> None:
    for listener in _listeners:
        listener(result, at=at)
