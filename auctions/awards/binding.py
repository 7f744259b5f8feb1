"""Awards as settlement and statistics read them."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from typing import NamedTuple, TypeVar
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet

from auctions.awards.holdings import AwardBook
from auctions.awards.models import Finality, Publication, Result
from auctions.details.models import Auction
from auctions.rules.capacity import Holding, fitted
from core.cautions import together
from core.rules.plant import Fuel


class DayAwards(NamedTuple):
    """What one unit won in one auction on one day."""

    unit_id: UUID
    auction_number: str
    edition_code: str
    date: date
    fuel: Fuel
    steps: Sequence[Sequence[int]]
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


def holdings_to_settle(
    unit_ids: Iterable[UUID], *, first_date: date, last_date: date, whole_until: datetime | None = None
) -> list[Holding]:
    """All that is disclosed for these units' plants, cut so that no megawatt is in two. Those that bind are paid.

    With `whole_until`, as release 1.0.0 gave them: see `rules.reigns`.
    """
    holdings = AwardBook(unit_ids, first_date=first_date, last_date=last_date).holdings(
        whole_until=whole_until
    )
    return holdings if whole_until else fitted(holdings)


def final_awards(unit_ids: Iterable[UUID], *, first_date: date, last_date: date) -> list[DayAwards]:
    """Binding awards from all auctions, by day and auction. Both dates are included."""
    own = set(unit_ids)
    days = [
        DayAwards(
            each.seller.plant.unit_id,
            each.sale.number,
            each.sale.edition_code,
            each.date,
            each.fuel,
            each.steps,
        )
        for each in holdings_to_settle(own, first_date=first_date, last_date=last_date)
        if each.binds and each.seller.plant.unit_id in own
    ]
    return sorted(days, key=lambda day: (day.date, day.auction_number))


def unsettled_auctions(provider_id: UUID, *, first_date: date, last_date: date) -> QuerySet[Auction]:
    """Auctions for these days in which the provider took part and whose latest results aren't final yet."""
    in_period = Auction.objects.filter(
        first_date__lte=last_date, last_date__gte=first_date, cancelled_at=None
    )
    final = latest_published_results().filter(auction=OuterRef("pk"), finality__isnull=False)
    # Listed first, or SQLite would start from all the offers that the provider has ever made.
    unsettled = list(in_period.filter(~Exists(final), opened_at__isnull=False).values_list("pk", flat=True))
    return Auction.objects.filter(pk__in=unsettled, offer_versions__unit__provider=provider_id).distinct()


Listener = TypeVar("Listener", bound=Callable[..., None])
_listeners: list[Callable[..., None]] = []


def on_awards(listener: Listener) -> Listener:
    """In a `timers.py`: `listener(auction, *, at)` runs in the transaction that publishes results or makes them bind."""
    _listeners.append(listener)
    return listener


def announce_awards(auction: Auction, *, at: datetime) -> None:
    with together():
        for listener in _listeners:
            listener(auction, at=at)
