"""What a plant's offers and awards in other auctions mean for a new offer."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from auctions.awards.binding import latest_published_results
from auctions.awards.holdings import AwardBook
from auctions.details.models import Auction
from auctions.offers.models import OfferVersion
from auctions.offers.sealing import fuel_tag
from auctions.offers.selectors import standing_offers
from auctions.rules.capacity import Holding, free_mw
from auctions.rules.offer_checks import Hour, Limits, oversold_faults
from auctions.rules.steps import Step
from core.db.locks import lock
from core.db.sql import select
from core.rules.refusals import Fault
from core.rules.trading_time import Decade
from providers.register.models import Unit
from providers.register.plants import Plants


def offer_locks(unit_codes: Iterable[str]) -> list[str]:
    """One change at a time for a unit, across auctions too, since they must agree on its fuel."""
    return [f"offers of {code}" for code in sorted(unit_codes)]


def lock_offers_of(unit_codes: Iterable[str]) -> None:
    for name in offer_locks(unit_codes):
        lock(name)


# Other auctions in these days that have results, or an offer of this company.
_NEARBY = """
    SELECT id, number, edition_code, first_date, last_date, appeal_deadline_id
    FROM auctions_auction auction
    WHERE id <> %(auction)s AND cancelled_at IS NULL AND first_date <= %(last)s AND last_date >= %(first)s
      AND (appeal_deadline_id IS NOT NULL OR EXISTS (
        SELECT 1 FROM auctions_offerversion offer JOIN providers_unit unit ON unit.id = offer.unit_id
        WHERE offer.auction_id = auction.id AND offer.serial = 1 AND unit.provider_id = %(provider)s
      ))
"""


def _undisclosed_offers(
    provider_id: UUID, unit_ids: set[UUID], auction_ids: list[UUID]
) -> QuerySet[OfferVersion]:
    disclosed = latest_published_results().filter(disclosure__isnull=False, auction=OuterRef("auction"))
    offers = standing_offers().filter(~Exists(disclosed), auction__in=auction_ids)
    return offers.filter(unit__provider=provider_id, unit__in=unit_ids).only("auction", "unit", "fuel_tag")


class Commitments:
    """Read once for a unit and an auction. Another owner's count only once they are disclosed."""

    def __init__(self, auction: Auction, unit: Unit) -> None:
        self._auction, self._unit = auction, unit
        self._live: list[OfferVersion] = []
        self._outlooks: list[list[Holding]] = []
        # An act covers a decade, so a clash of editions reaches that far.
        first, last = (
            Decade.containing(auction.period[0]).first_date,
            Decade.containing(auction.period[1]).last_date,
        )
        nearby = select(
            Auction, _NEARBY, auction=auction.pk, provider=unit.provider_id, first=first, last=last
        )
        self._others = {other.pk: other for other in nearby}
        if not self._others:
            return
        plants = Plants()
        self._plant = plants.identity(unit.pk, auction.gate[1])
        offers = _undisclosed_offers(unit.provider_id, plants.kin([unit.pk]), list(self._others))
        self._live = [
            offer
            for offer in offers
            if offer.unit_id == unit.pk
            or self._plant.overlaps(plants.identity(offer.unit_id, auction.gate[1]))
        ]
        if periods := [other.period for other in self._others.values() if other.appeal_deadline_id]:
            sealed = {offer.unit_id for offer in offers if self._others[offer.auction_id].appeal_deadline_id}
            self._outlooks = AwardBook(
                [unit.pk], first_date=min(periods)[0], last_date=max(last for _first, last in periods),
                without=auction, sealed_of=sealed, plants=plants,
            ).outlooks()  # fmt: skip

    def faults(self, fuel: str) -> list[Fault]:
        by_number = {other.number: other for other in self._others.values()}
        held = [
            (self._others[live.auction_id], live.unit_id, live.fuel_tag == fuel_tag(live.pk, fuel))
            for live in self._live
        ]
        held += [
            (by_number[each.sale.number], each.seller.plant.unit_id, each.fuel == fuel)
            for outlook in self._outlooks
            for each in outlook
            if each.sale.number in by_number and not each.is_forfeited and self._is_ours(each)
        ]
        faults = (fault for each in dict.fromkeys(held) for fault in self._clashes(*each))
        return list(dict.fromkeys(faults))

    def oversold(
        self, steps: Sequence[Step], limits: Limits, *, as_of: datetime | None = None
    ) -> list[Fault]:
        """With `as_of`, for a cause that others will read: only disclosed awards published by then count."""
        free: dict[Hour, int] = {}
        for outlook in self._outlooks:
            by_day = defaultdict(list)
            for each in outlook:
                if not as_of or (each.sale.is_disclosed and each.since <= as_of):
                    by_day[each.date].append(each)
            for day in by_day.keys() & {step.date for step in steps}:
                for hour, mw in free_mw(self._plant, limits.pmax_mw, by_day[day]).items():
                    free[day, hour] = min(mw, free.get((day, hour), mw))
        return oversold_faults(steps, limits, free_mw=free)

    @property
    def warnings(self) -> list[Fault]:
        """What the other offer will win isn't known yet, so it is no ground for rejection."""
        message = _(
            "The plant also has an offer in auction %s, for some of the same days. If both win, no more than Pmax is paid for."
        )
        undecided = {self._others[live.auction_id] for live in self._live}
        numbers = sorted(
            each.number for each in undecided if not each.appeal_deadline_id and self._overlaps(each)
        )
        return [
            Fault(code="offered_elsewhere", message=message % number, unit=self._unit.code)
            for number in numbers
        ]

    def _overlaps(self, other: Auction) -> bool:
        first, last = self._auction.period
        return other.period[0] <= last and other.period[1] >= first

    def _is_ours(self, holding: Holding) -> bool:
        return holding.seller.plant.unit_id == self._unit.pk or self._plant.overlaps(holding.seller.plant)

    def _clashes(self, other: Auction, unit_id: UUID, is_same_fuel: bool) -> Iterator[Fault]:
        auction, code = self._auction, self._unit.code
        if not is_same_fuel and self._overlaps(other):
            message = _(
                "The plant holds an offer or award on another fuel in auction %s, whose period overlaps this one's."
            )
            clause = auction.edition.clauses.one_fuel
            yield Fault(
                code="other_fuel", message=message % other.number, clause=clause, field="fuel", unit=code
            )
        if unit_id == self._unit.pk and other.edition_code != auction.edition_code:
            message = _(
                "The unit holds an offer or award in auction %(number)s under edition %(edition)s, and one decade's act can't cover two editions."
            )
            message %= {"number": other.number, "edition": other.edition_code}
            yield Fault(code="other_edition", message=message, clause="8.1", unit=code)
