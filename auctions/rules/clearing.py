"""Merit-order clearing with pro-rata ties (clause 5.2). Each trading hour clears by itself."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Column = NDArray[np.int64]


@dataclass(frozen=True)
class Book:
    """All offered steps as columns of equal length, in order of arrival."""

    slot: Column
    """The step's trading hour, as an index into the need."""
    price: Column
    volume_mw: Column
    provider: Column
    """Any number that is the same for one provider's steps."""
    time: Column
    """Any number that grows with the offer's time. Equal times keep the order of arrival."""


class Share(NamedTuple):
    """One claim's part of a pro-rata split."""

    rounded_down: int
    extra: int
    """MW freed by rounding that came to this claim by its place in time."""

    @property
    def total(self) -> int:
        return self.rounded_down + self.extra


def split(left: int, claims: Sequence[int]) -> list[Share]:
    """Share `left` MW among claims listed earliest first, giving none more than it claimed."""
    claimed = sum(claims)
    floors = [left * claim // claimed for claim in claims]
    freed = left - sum(floors)
    shares = []
    for claim, floor in zip(claims, floors, strict=True):
        extra = min(freed, claim - floor)
        freed -= extra
        shares.append(Share(floor, extra))
    return shares


def by_provider(providers: Sequence[Hashable]) -> list[list[int]]:
    """Positions of each provider's steps. Given steps in time order, providers come in time order too."""
    positions: dict[Hashable, list[int]] = {}
    for position, provider in enumerate(providers):
        positions.setdefault(provider, []).append(position)
    return list(positions.values())


def split_tie(left: int, volumes: Sequence[int], providers: Sequence[int]) -> list[int]:
    """Accepted MW for tied steps in time order: among providers first, then among each one's steps."""
    groups = by_provider(providers)
    claims = [[volumes[position] for position in group] for group in groups]
    shares = split(left, [sum(own) for own in claims])
    accepted = [0] * len(volumes)
    for group, own, share in zip(groups, claims, shares, strict=True):
        parts = [share] if len(group) == 1 else split(share.total, own)
        for position, part in zip(group, parts, strict=True):
            accepted[position] = part.total
    return accepted


def clear(need_mw: Column, book: Book) -> Column:
    """Accepted MW for each step of the book. `need_mw` holds one volume for each slot."""
    if not len(book.slot):
        return np.zeros(0, dtype=np.int64)
    level_of_step, level_slot, level_volume = _price_levels(book)
    left = need_mw[level_slot] - _cheaper_volume(level_slot, level_volume)

    accepted = np.where((level_volume <= left)[level_of_step], book.volume_mw, 0)

    is_marginal = (left > 0) & (left < level_volume)
    tied = np.flatnonzero(is_marginal[level_of_step] & (book.volume_mw > 0))
    tied = tied[np.lexsort((book.time[tied], level_of_step[tied]))]
    levels, counts = np.unique(level_of_step[tied], return_counts=True)
    volumes, providers = book.volume_mw[tied].tolist(), book.provider[tied].tolist()
    shares: list[int] = []
    for left_mw, count in zip(left[levels].tolist(), counts.tolist(), strict=True):
        rows = slice(len(shares), len(shares) + count)
        shares += split_tie(left_mw, volumes[rows], providers[rows])
    accepted[tied] = shares
    return accepted


def _price_levels(book: Book) -> tuple[Column, Column, Column]:
    """Each step's level, and each level's slot and volume. Levels run by slot, then from the lowest price."""
    price_span = int(book.price.max()) + 1
    keys, level_of_step = np.unique(book.slot * price_span + book.price, return_inverse=True)
    level_volume = np.zeros(len(keys), dtype=np.int64)
    np.add.at(level_volume, level_of_step, book.volume_mw)
    return level_of_step, keys // price_span, level_volume


def _cheaper_volume(level_slot: Column, level_volume: Column) -> Column:
    """For each level, the MW offered at lower prices in its hour."""
    before = np.cumsum(level_volume) - level_volume
    return before - before[np.searchsorted(level_slot, level_slot)]
