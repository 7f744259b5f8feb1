"""What a unit's offers and awards in other auctions mean for a new offer."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.offers.models import OfferVersion
from auctions.offers.sealing import fuel_tag
from auctions.offers.selectors import standing_offers
from auctions.results.awards import binding_results, latest_published_results
from auctions.results.models import Result, UnitDay
from core.db.locks import lock
from core.db.prepared import prepared
from core.rules.refusals import Fault
from core.rules.trading_time import Decade
from providers.register.models import Unit


def offer_locks(unit_codes: Iterable[str]) -> list[str]:
    """One change at a time for a unit, across auctions too, since they must agree on its fuel."""
    return [f"offers of {code}" for code in sorted(unit_codes)]


def lock_offers_of(unit_codes: Iterable[str]) -> None:
    for name in offer_locks(unit_codes):
        lock(name)


@prepared
def _others_offered_in(auction_id: UUID, unit_id: UUID, first: date, last: date) -> QuerySet[Auction]:
    nearby = Auction.objects.filter(cancelled_at=None, first_date__lte=last, last_date__gte=first)
    first_offer = OfferVersion.objects.filter(auction=OuterRef("pk"), unit=unit_id, serial=1)
    others = nearby.exclude(pk=auction_id).filter(Exists(first_offer))
    return others.only("number", "edition_code", "first_date", "last_date")


def _disclosed_results() -> QuerySet[Result]:
    return latest_published_results().filter(disclosure__isnull=False)


@prepared
def _undisclosed_offers(unit_id: UUID, auction_ids: list[UUID]) -> QuerySet[OfferVersion]:
    disclosed = _disclosed_results().filter(auction=OuterRef("auction"))
    offers = standing_offers().filter(~Exists(disclosed), unit=unit_id, auction__id__in=auction_ids)
    return offers.only("auction", "fuel_tag")


@prepared
def _days_won(unit_id: UUID, auction_ids: list[UUID]) -> QuerySet[UnitDay]:
    own = {"pk": OuterRef("result")}
    holds = Exists(_disclosed_results().filter(**own)) | Exists(binding_results().filter(**own))
    days = UnitDay.objects.filter(holds, unit=unit_id, result__auction__id__in=auction_ids, accepted_mw__gt=0)
    return days.select_related("result").defer("result__sealed").order_by("result__version")


class Commitments:
    """Read once for a unit and an auction. No sealed offer is opened."""

    def __init__(self, auction: Auction, unit: Unit) -> None:
        self._auction, self._unit = auction, unit
        # An act covers a decade, so a clash of editions reaches that far.
        first, last = (
            Decade.containing(auction.period[0]).first_date,
            Decade.containing(auction.period[1]).last_date,
        )
        self._others = {other.pk: other for other in _others_offered_in(auction.pk, unit.pk, first, last)}
        other_ids = list(self._others)
        self._live = _undisclosed_offers(unit.pk, other_ids) if other_ids else []
        self._won = _days_won(unit.pk, other_ids) if other_ids else []

    def faults(self, fuel: str) -> list[Fault]:
        held = {
            self._others[live.auction_id]: live.fuel_tag == fuel_tag(live.pk, fuel) for live in self._live
        }
        held |= {self._others[day.result.auction_id]: day.fuel == fuel for day in self._won}
        faults = []
        for other, is_same_fuel in held.items():
            if not is_same_fuel and self._overlaps(other):
                message = _(
                    "The unit holds an offer or award on another fuel in auction %s, whose period overlaps this one's."
                )
                clause = self._auction.edition.clauses.one_fuel
                faults.append(
                    Fault(
                        code="other_fuel",
                        message=message % other.number,
                        clause=clause,
                        field="fuel",
                        unit=self._unit.code,
                    )
                )
            if other.edition_code != self._auction.edition_code:
                message = _(
                    "The unit holds an offer or award in auction %(number)s under edition %(edition)s, and one decade's act can't cover two editions."
                )
                message %= {"number": other.number, "edition": other.edition_code}
                faults.append(
                    Fault(code="other_edition", message=message, clause="8.1", unit=self._unit.code)
                )
        return faults

    @property
    def won_mw(self) -> Counter[tuple[date, int]]:
        latest = {(day.result.auction_id, day.date): day for day in self._won}
        won: Counter[tuple[date, int]] = Counter()
        for day in latest.values():
            for hour, _price, accepted_mw in day.awards:
                won[day.date, hour] += accepted_mw
        return won

    def _overlaps(self, other: Auction) -> bool:
        first, last = self._auction.period
        return other.period[0] <= last and other.period[1] >= first
