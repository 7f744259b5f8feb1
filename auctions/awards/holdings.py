"""What units hold by the published results of all auctions, each hour by the version that stood when it began."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, datetime
from itertools import takewhile
from typing import NamedTuple
from uuid import UUID

from auctions.awards.models import Result, UnitDay
from auctions.awards.selectors import outcome_of
from auctions.details.models import Auction
from auctions.rules.capacity import Holding, Sale, Seller
from auctions.rules.reigns import Reign, Version, reigns
from auctions.rules.totals import by_bidder_and_day
from core.rules.plant import Fuel
from core.rules.trading_time import hours_in
from providers.register.models import Declaration
from providers.register.plants import Plants

# Every offer and every change of a decade reads these, and the ORM's time goes by the number of columns.
_PUBLISHED = (
    Result.objects.filter(publication__isnull=False)
    .select_related("publication", "finality", "disclosure", "auction__appeal_deadline")
    .only(
        *("version", "forfeits", "publication__published_at", "finality__final_at", "disclosure__id"),
        *("auction__number", "auction__title", "auction__edition_code", "auction__gate_closes_at"),
        *("auction__first_final_at", "auction__appeal_deadline__due_at"),
    )
    .order_by("version")
)


class _Day(NamedTuple):
    unit_id: UUID
    date: date
    fuel: str
    steps: Sequence[Sequence[int]]


def reigns_of(
    results: Sequence[Result], *, is_expected: bool = False, whole_until: datetime | None = None
) -> list[Reign]:
    """Of one auction's published results. With `is_expected`, as if the last appeal period ends uneventfully."""
    versions = [
        Version(
            each.version, each.publication.published_at, each.finality.final_at if _is_final(each) else None
        )
        for each in results
    ]
    if is_expected and not versions[-1].final_at:
        versions[-1] = versions[-1]._replace(final_at=results[-1].auction.appeal_due_at)
    return reigns(versions, whole_until=whole_until)


def _is_final(result: Result) -> bool:
    return hasattr(result, "finality")


class Sellers:
    """These units as they were declared at any instant."""

    def __init__(self, unit_ids: Iterable[UUID], plants: Plants) -> None:
        self._plants = plants
        self._declared: dict[UUID, list[tuple[datetime, int, str, UUID]]] = defaultdict(list)
        rows = Declaration.objects.filter(unit__in=list(unit_ids)).order_by("-effective_at")
        for row in rows.values_list("unit", "effective_at", "pmax_mw", "unit__code", "unit__provider"):
            self._declared[row[0]].append(row[1:])
        self.unit_ids = {history[0][2]: unit_id for unit_id, history in self._declared.items()}

    def at(self, unit_id: UUID, instant: datetime) -> Seller:
        history = self._declared[unit_id]
        _since, pmax_mw, code, provider_id = next((row for row in history if row[0] <= instant), history[-1])
        return Seller(code, provider_id, self._plants.identity(unit_id, instant), pmax_mw)


class AwardBook:
    """Read once, for some units and all others of the same plants. Both dates are included.

    Sealed awards are read only for `sealed_of`, and the caller answers for who learns of them.
    """

    def __init__(
        self,
        unit_ids: Iterable[UUID],
        *,
        first_date: date,
        last_date: date,
        without: Auction | None = None,
        sealed_of: Collection[UUID] = (),
        plants: Plants | None = None,
    ) -> None:
        self._results: dict[UUID, list[Result]] = defaultdict(list)
        self._days: dict[UUID, list[_Day]] = defaultdict(list)
        self.opened: list[Result] = []
        """The sealed results in which those units bid, won or lost, so that a log of them names no winner."""
        in_period = Auction.objects.filter(first_date__lte=last_date, last_date__gte=first_date)
        results = [
            result
            for result in _PUBLISHED.filter(auction__in=in_period)
            if not without or result.auction_id != without.pk
        ]
        if not results:
            return
        plants = plants or Plants()
        kin = plants.kin(unit_ids)
        self._sellers = Sellers(kin, plants)
        won = UnitDay.objects.filter(
            result__in=results, unit__in=kin, date__range=(first_date, last_date), accepted_mw__gt=0
        )
        for row in won.values_list("result", "unit", "date", "fuel", "awards"):
            self._days[row[0]].append(_Day(*row[1:]))
        for result in results:
            self._results[result.auction_id].append(result)
            if sealed_of and not hasattr(result, "disclosure"):
                ids = {
                    code: unit_id for code, unit_id in self._sellers.unit_ids.items() if unit_id in sealed_of
                }
                outcome = outcome_of(result)
                self._days[result.pk] = [
                    _Day(ids[day.bidder.unit], day.date, day.bidder.fuel, day.awards)
                    for day in by_bidder_and_day(outcome)
                    if day.bidder.unit in ids and day.awards and first_date <= day.date <= last_date
                ]
                if any(bidder.unit in ids for bidder in outcome.bidders):
                    self.opened.append(result)

    @property
    def has_corrections(self) -> bool:
        return any(len(results) > 1 for results in self._results.values())

    @property
    def sealed_auctions(self) -> list[list[Result]]:
        """The published results of each auction whose awards aren't disclosed yet."""
        return [results for results in self._results.values() if not hasattr(results[-1], "disclosure")]

    def holdings(self, *, is_expected: bool = False, whole_until: datetime | None = None) -> list[Holding]:
        return [
            holding
            for results in self._results.values()
            for holding in self._of(
                results, reigns_of(results, is_expected=is_expected, whole_until=whole_until)
            )
        ]

    def holdings_up_to(self, result: Result, *, is_expected: bool) -> list[Holding]:
        """As if `result` were its auction's latest. `is_expected` is for that auction, and true for the others."""
        holdings: list[Holding] = []
        for auction_id, published in self._results.items():
            is_own = auction_id == result.auction_id
            results = published[: result.version] if is_own else published
            holdings += self._of(results, reigns_of(results, is_expected=is_expected or not is_own))
        return holdings

    def first_holdings(self) -> list[Holding]:
        """As if no results had been corrected. The marks of forfeits are still today's."""
        return [
            holding
            for results in self._results.values()
            for holding in self._of(results, reigns_of(results[:1]))
        ]

    def outlooks(self) -> list[list[Holding]]:
        """What stands, and what will stand once the corrections that are published become final."""
        is_pending = any(
            each[-1].auction.first_final_at and not _is_final(each[-1]) for each in self._results.values()
        )
        return [self.holdings(), self.holdings(is_expected=True)] if is_pending else [self.holdings()]

    def _of(self, results: list[Result], in_force: list[Reign]) -> Iterator[Holding]:
        auction, finals = results[-1].auction, list(filter(_is_final, results))
        binds_at = finals[0].finality.final_at if finals else auction.appeal_due_at
        assert binds_at
        assert auction.gate_closes_at
        is_disclosed = hasattr(results[-1], "disclosure")
        sale = Sale(auction.number, auction.edition_code, binds_at, bool(finals), is_disclosed)
        forfeited, contested = finals[-1].forfeits if finals else {}, results[-1].forfeits
        unit_ids = {day.unit_id for each in results for day in self._days[each.pk]}
        sellers = {unit_id: self._sellers.at(unit_id, auction.gate_closes_at) for unit_id in unit_ids}
        for reign in in_force:
            for since, (unit_id, day, fuel, steps) in self._dated(results[: reign.number], reign):
                seller = sellers[unit_id]
                yield Holding(
                    sale=sale, seller=seller, since=since, date=day, fuel=Fuel(fuel), steps=steps,
                    is_forfeited=seller.code in forfeited, is_contested=seller.code in contested,
                )  # fmt: skip

    def _dated(self, results: list[Result], reign: Reign) -> Iterator[tuple[datetime, _Day]]:
        """The last version's awards in its reign, each hour with when the unit came to hold that much."""
        *earlier, result = results
        days = self._days[result.pk]
        hours = {day: reign.hours_of(day) for day in {each.date for each in days}}
        before = [(each.publication.published_at, _won_mw(self._days[each.pk])) for each in reversed(earlier)]
        for day in days:
            if len(hours[day.date]) < hours_in(day.date):
                day = day._replace(steps=[step for step in day.steps if step[0] in hours[day.date]])
            if day.steps and not before:
                yield result.publication.published_at, day
                continue
            dated = defaultdict(list)
            for key, mw in _won_mw([day]).items():
                held = [at for at, _won in takewhile(lambda version: version[1][key] >= mw, before)]  # noqa: B023 - used at once
                dated[held[-1] if held else result.publication.published_at].append(key[2])
            for since, own in dated.items():
                yield since, day._replace(steps=[step for step in day.steps if step[0] in own])


def _won_mw(days: Iterable[_Day]) -> Counter[tuple[UUID, date, int]]:
    won: Counter[tuple[UUID, date, int]] = Counter()
    for day in days:
        for hour, _price, volume_mw in day.steps:
            won[day.unit_id, day.date, hour] += volume_mw
    return won
