"""The opened offers of one auction, cleared: every counted step with what it won."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from auctions.rules.clearing import Book, Column, clear
from auctions.rules.steps import HourNeed, Step
from core.rules.amounts import round_half_up


class Bidder(NamedTuple):
    """Whose offer it is, and when its version in force came."""

    provider_id: str
    provider: str
    unit: str
    serial: int
    received_at: datetime
    fuel: str
    pmin_mw: int = 0


class Offer(NamedTuple):
    bidder: Bidder
    steps: Sequence[Step]


class Correction(NamedTuple):
    """What a paper offer really said, where it was mistyped."""

    reason: str
    fuel: str
    steps: Sequence[Step]


@dataclass(frozen=True)
class Rulings:
    """What the operator has decided about opened offers, by unit code."""

    exclusions: Mapping[str, str] = field(default_factory=dict)
    """The reason for each."""
    corrections: Mapping[str, Correction] = field(default_factory=dict)


class HourResult(NamedTuple):
    date: date
    hour: int
    need_mw: int
    offered_mw: int
    accepted_mw: int
    shortfall_mw: int
    marginal_price: int | None
    weighted_price: int | None


class Row(NamedTuple):
    bidder: Bidder
    date: date
    hour: int
    price: int
    volume_mw: int
    accepted_mw: int


@dataclass(frozen=True, eq=False)
class Outcome:
    """The columns have one entry for each step, by offer in order of arrival, then by hour and price."""

    need: Sequence[HourNeed]
    rulings: Rulings
    bidders: Sequence[Bidder]
    """Of the offers that count, in order of arrival."""
    offer: Column
    """An index into `bidders`."""
    slot: Column
    """An index into `need`."""
    price: Column
    volume_mw: Column
    accepted_mw: Column

    @cached_property
    def hours(self) -> list[HourResult]:
        marginal = np.zeros(len(self.need), dtype=np.int64)
        np.maximum.at(marginal, self.slot, self.price * (self.accepted_mw > 0))
        totals = self._by_slot(self.volume_mw), self._by_slot(self.accepted_mw), self.value_by_hour
        return [
            HourResult(
                day, hour, need, offered, accepted, need - accepted,
                price if accepted else None, weighted_price(value, accepted),
            )
            for (day, hour, need), offered, accepted, value, price in zip(self.need, *totals, marginal.tolist(), strict=True)
        ]  # fmt: skip

    @cached_property
    def value_by_hour(self) -> list[int]:
        """Kopecks, at the offered prices."""
        return self._by_slot(self.price * self.accepted_mw)

    @cached_property
    def hours_below_pmin(self) -> dict[str, int]:
        """For each unit that has any, the number of hours in which it won something, but less than its Pmin."""
        won = np.zeros((len(self.bidders), len(self.need)), dtype=np.int64)
        np.add.at(won, (self.offer, self.slot), self.accepted_mw)
        counts = [
            int(((row > 0) & (row < bidder.pmin_mw)).sum())
            for bidder, row in zip(self.bidders, won, strict=True)
        ]
        return {bidder.unit: count for bidder, count in zip(self.bidders, counts, strict=True) if count}

    def rows(self, selected: np.ndarray | slice = slice(None)) -> Iterator[Row]:
        columns = (self.offer, self.slot, self.price, self.volume_mw, self.accepted_mw)
        for offer, slot, price, volume, accepted in zip(
            *(c[selected].tolist() for c in columns), strict=True
        ):
            day, hour, _need = self.need[slot]
            yield Row(self.bidders[offer], day, hour, price, volume, accepted)

    def merit_order(self, slot: int) -> list[Row]:
        """One hour's steps by price, and within a price by time."""
        return sorted(self.rows(self.slot == slot), key=lambda row: (row.price, row.bidder.received_at))

    def _by_slot(self, column: Column) -> list[int]:
        totals = np.zeros(len(self.need), dtype=np.int64)
        np.add.at(totals, self.slot, column)
        return totals.tolist()


def weighted_price(value: int, accepted_mw: int) -> int | None:
    return round_half_up(Fraction(value, accepted_mw)) if accepted_mw else None


def clear_offers(need: Sequence[HourNeed], offers: Sequence[Offer], rulings: Rulings) -> Outcome:
    """Offers come in order of arrival. Each step of one that counts must be for an hour of the need."""
    counted = [_corrected(offer, rulings) for offer in offers if offer.bidder.unit not in rulings.exclusions]
    bidders = [offer.bidder for offer in counted]
    slots = {(day, hour): slot for slot, (day, hour, _volume) in enumerate(need)}
    steps = [step for offer in counted for step in offer.steps]
    offer = np.repeat(np.arange(len(counted)), _column([len(offer.steps) for offer in counted]))
    book = Book(
        slot=_column([slots[step[:2]] for step in steps]),
        price=_column([step.price for step in steps]),
        volume_mw=_column([step.volume_mw for step in steps]),
        provider=ranks([bidder.provider_id for bidder in bidders])[offer],
        time=ranks([bidder.received_at for bidder in bidders])[offer],
    )
    accepted = clear(_column([hour.volume_mw for hour in need]), book)
    return Outcome(need, rulings, bidders, offer, book.slot, book.price, book.volume_mw, accepted)


def _corrected(offer: Offer, rulings: Rulings) -> Offer:
    correction = rulings.corrections.get(offer.bidder.unit)
    return Offer(offer.bidder._replace(fuel=correction.fuel), correction.steps) if correction else offer


def _column(values: Sequence[int]) -> Column:
    return np.array(values, dtype=np.int64)


def ranks(values: Sequence[str] | Sequence[datetime]) -> Column:
    rank = {value: place for place, value in enumerate(sorted(set(values)))}  # type: ignore[type-var]
    return _column([rank[value] for value in values])
