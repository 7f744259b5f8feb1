"""Patterns in offers that an auditor may want to ask about. Each has innocent causes too."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import NamedTuple

import numpy as np

from auctions.rules.competition import Rivalry
from auctions.rules.offer_checks import Hour
from auctions.rules.steps import MAX_PRICE

# Round prices meet by chance, so a few equal ones say nothing.
LEAST_SAME_PERCENT = 50
LEAST_SAME_HOURS = 3
LEAST_HELD_PERCENT = 25
"""Of the unit's Pmax."""


class SamePrices(NamedTuple):
    """Two providers on one day."""

    provider_id: str
    rival_id: str
    date: date
    hours: int
    """In which they had a price in common."""
    same_prices: int
    compared_prices: int
    """Of the one that named fewer, in the hours for which both offered."""
    hour: int
    price: int
    """These two are the day's first example."""


class Room(NamedTuple):
    """What an admitted unit could have offered."""

    unit: str
    provider_id: str
    pmax_mw: int
    limit_mw: int
    """Below Pmax where the edition says so."""
    unsold_mw: Mapping[Hour, int]
    """For the hours in which its plant held awards of other auctions."""


class HeldBack(NamedTuple):
    """One unit on one day."""

    unit: str
    date: date
    hours: int
    held_mwh: int
    hour: int
    possible_mw: int
    offered_mw: int
    """These three are of the hour in which it left out the most."""


def same_prices(rivalry: Rivalry) -> Iterator[SamePrices]:
    outcome = rivalry.outcome
    for day in rivalry.days:
        chosen = (outcome.slot >= day.start) & (outcome.slot < day.stop)
        points, column = np.unique(
            outcome.slot[chosen] * (MAX_PRICE + 1) + outcome.price[chosen], return_inverse=True
        )
        slots, prices = np.divmod(points, MAX_PRICE + 1)
        # A row for each provider, and a column for each price of each hour. Floats count exactly, and faster.
        names = np.zeros((len(rivalry.provider_ids), len(points)), dtype=np.float32)
        names[rivalry.row_of_step[chosen], column] = 1
        same = names @ names.T
        comparable = names @ (rivalry.offered_mw[:, slots] > 0).T.astype(np.float32)
        compared = np.minimum(comparable, comparable.T)
        is_close = (same >= LEAST_SAME_HOURS) & (100 * same >= LEAST_SAME_PERCENT * compared)
        for one, other in np.argwhere(np.triu(is_close, 1)).tolist():
            shared = np.flatnonzero(names[one] * names[other])
            if (hours := len(set(slots[shared].tolist()))) >= LEAST_SAME_HOURS:
                example = outcome.need[slots[shared[0]]]
                yield SamePrices(
                    rivalry.provider_ids[one], rivalry.provider_ids[other], example.date, hours,
                    len(shared), int(compared[one, other]), example.hour, int(prices[shared[0]]),
                )  # fmt: skip


def held_back(rivalry: Rivalry, rooms: Iterable[Room]) -> Iterator[HeldBack]:
    """Only in hours whose need the unit's rivals couldn't cover, since only then can it gain by offering less."""
    outcome = rivalry.outcome
    by_offer = np.zeros((len(outcome.bidders), len(outcome.need)), dtype=np.int64)
    np.add.at(by_offer, (outcome.offer, outcome.slot), outcome.volume_mw)
    for room in rooms:
        own = [place for place, bidder in enumerate(outcome.bidders) if bidder.unit == room.unit]
        offered = by_offer[own].sum(axis=0)
        unsold = [room.unsold_mw.get(hour[:2], room.limit_mw) for hour in outcome.need]
        possible = np.minimum(np.minimum(unsold, room.limit_mw), rivalry.need_mw)
        held = possible - offered
        held *= rivalry.rivals_fall_short(room.provider_id) & (
            100 * held >= LEAST_HELD_PERCENT * room.pmax_mw
        )
        for day in rivalry.days:
            if hours := int(np.count_nonzero(held[day])):
                worst = day.start + int(held[day].argmax())
                example = outcome.need[worst]
                yield HeldBack(
                    room.unit, example.date, hours, int(held[day].sum()),
                    example.hour, int(possible[worst]), int(offered[worst]),
                )  # fmt: skip
