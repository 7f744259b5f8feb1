"""A megawatt is sold once (1.8): what a plant has left, and what is cut from an award that came too late."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from core.rules.plant import Fuel
from providers.rules.plants import Identity


class Sale(NamedTuple):
    """An auction with results, as its awards need it."""

    number: str
    edition_code: str
    binds_at: datetime
    """When its first appeal period ended, or is to end."""
    is_final: bool
    is_disclosed: bool


class Seller(NamedTuple):
    """A unit as it was declared when that auction's gate closed."""

    code: str
    provider_id: UUID
    plant: Identity
    pmax_mw: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Holding:
    """What one unit holds on one day by one version of one auction's results."""

    sale: Sale
    seller: Seller
    since: datetime
    """From which publication on the unit has held this much in these hours."""
    date: date
    fuel: Fuel
    steps: Sequence[Sequence[int]]
    """Each is the hour, the price in kopecks, and the accepted MW."""
    is_forfeited: bool = False
    is_contested: bool = False
    """A correction that isn't final yet forfeits it."""
    cut_mw: Mapping[int, int] = field(default_factory=dict)
    """By hour, what `fitted` took out of the steps."""
    cut_value: Mapping[int, int] = field(default_factory=dict)
    """The same in kopecks, at the offered prices."""
    rivals: Sequence["Holding"] = ()
    """The same plant's earlier holdings of that day, once it is `fitted`."""

    @property
    def binds(self) -> bool:
        return bool(self.steps) and self.sale.is_final and not self.is_forfeited

    @cached_property
    def won_mw(self) -> Counter[int]:
        won: Counter[int] = Counter()
        for hour, _price, volume_mw in self.steps:
            won[hour] += volume_mw
        return won


def free_mw(plant: Identity, pmax_mw: int, held: Sequence[Holding]) -> dict[int, int]:
    """For each hour in which the plant holds something that day, what this unit can still sell."""
    hours = {hour for each in held if plant.overlaps(each.seller.plant) for hour in each.won_mw}
    return {
        hour: max(min(_limits(plant, pmax_mw, [(each.seller, each.won_mw[hour]) for each in held])), 0)
        for hour in hours
    }


def _limits(plant: Identity, pmax_mw: int, in_hour: list[tuple[Seller, int]]) -> Iterator[int]:
    """The unit's own, and for a block that of each whole station that it is a part of."""
    held = [(seller, mw) for seller, mw in in_hour if mw]
    yield pmax_mw - sum(mw for each, mw in held if each.plant.is_same(plant) or each.plant.is_part_of(plant))
    for station, _mw in held:
        if plant.is_part_of(station.plant):
            inside = [(each, mw) for each, mw in held if each.plant.overlaps(station.plant)]
            blocks = {each.plant.unit_id: each.pmax_mw for each, _mw in inside if each.plant.is_block}
            whole_mw = max(station.pmax_mw, sum((blocks | {plant.unit_id: pmax_mw}).values()))
            yield whole_mw - sum(mw for _each, mw in inside)


def fitted(holdings: Iterable[Holding]) -> list[Holding]:
    """Earliest first, each cut down to what the earlier ones left of its plant. The dearest steps go first."""
    ordered = sorted(holdings, key=lambda each: (each.since, each.sale.number, each.seller.code))
    sites: dict[tuple[date, UUID | str], list[Holding]] = defaultdict(list)
    result = []
    for holding in ordered:
        plant = holding.seller.plant
        places = [sites[holding.date, key] for key in (plant.site, plant.eic, plant.unit_id) if key]
        near = list(dict.fromkeys(each for place in places for each in place))
        if rivals := [each for each in near if plant.overlaps(each.seller.plant)]:
            holding = _cut(replace(holding, rivals=rivals), free_mw(plant, holding.seller.pmax_mw, near))
        for place in places:
            place.append(holding)
        result.append(holding)
    return result


def _cut(holding: Holding, free: Mapping[int, int]) -> Holding:
    # An award above Pmax by itself was reinstated against the Register, which was wrong.
    over = {
        hour: min(won, holding.seller.pmax_mw) - free[hour]
        for hour, won in holding.won_mw.items()
        if hour in free
    }
    cut_mw = {hour: mw for hour, mw in over.items() if mw > 0}
    if not cut_mw:
        return holding
    steps, left, cut_value = [], Counter(cut_mw), Counter[int]()
    for hour, price, volume_mw in sorted(map(tuple, holding.steps), reverse=True):
        taken = min(left[hour], volume_mw)
        left[hour] -= taken
        cut_value[hour] += taken * price
        if taken < volume_mw:
            steps.append([hour, price, volume_mw - taken])
    return replace(holding, steps=steps[::-1], cut_mw=cut_mw, cut_value=cut_value)
