"""How far an auction's buyer had a choice."""

from collections.abc import Collection
from fractions import Fraction
from functools import cached_property

import numpy as np

from auctions.rules.clearing import Column
from auctions.rules.outcome import Outcome
from core.rules.amounts import round_half_up, scaled_text


def hhi(volumes: Collection[int]) -> int | None:
    """The Herfindahl–Hirschman index: the sum of the squared shares in per cent. 10,000 is one seller."""
    whole = sum(volumes)
    return round_half_up(Fraction(10_000 * sum(part**2 for part in volumes), whole**2)) if whole else None


def percent(part: int, whole: int) -> str | None:
    """To a tenth, with halves up. Neither is negative."""
    return scaled_text((2000 * part + whole) // (2 * whole), 1) if whole else None


class Rivalry:
    """An outcome by provider. Each table has a row for each of `provider_ids` and a column for each hour."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.names = {bidder.provider_id: bidder.provider for bidder in outcome.bidders}
        self.provider_ids = sorted(self.names)
        rows = [self.provider_ids.index(bidder.provider_id) for bidder in outcome.bidders]
        self.row_of_step = np.array(rows, dtype=np.int64)[outcome.offer]
        self.need_mw = np.array([hour.volume_mw for hour in outcome.need], dtype=np.int64)
        self.offered_mw = self._table(outcome.volume_mw)
        self.accepted_mw = self._table(outcome.accepted_mw)
        self.value = self._table(outcome.price * outcome.accepted_mw)

    def rivals_fall_short(self, provider_id: str) -> np.ndarray:
        """For each hour, whether all that the others offered is less than the need."""
        own = self.offered_mw[self.provider_ids.index(provider_id)] if provider_id in self.names else 0
        return self.offered_mw.sum(axis=0) - own < self.need_mw

    @cached_property
    def is_indispensable(self) -> np.ndarray:
        """It offered, and the need couldn't be met without it. Where offers fall short, so is every bidder."""
        return (self.offered_mw > 0) & (self.offered_mw.sum(axis=0) - self.offered_mw < self.need_mw)

    @cached_property
    def days(self) -> list[slice]:
        """The columns of each day."""
        dates = [hour.date for hour in self.outcome.need]
        starts = [slot for slot, day in enumerate(dates) if not slot or day != dates[slot - 1]]
        return [slice(*ends) for ends in zip(starts, [*starts[1:], len(dates)], strict=True)]

    def _table(self, column: Column) -> np.ndarray:
        table = np.zeros((len(self.provider_ids), len(self.need_mw)), dtype=np.int64)
        np.add.at(table, (self.row_of_step, self.outcome.slot), column)
        return table
