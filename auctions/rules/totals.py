"""From whom an auction bought, and at what price. Volumes are sums over hours, and values are kopecks."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from auctions.rules.outcome import Bidder, Outcome, weighted_price


class Seller(NamedTuple):
    provider: str
    offered_mwh: int
    accepted_mwh: int
    weighted_price: int | None
    value: int


class BidderDay(NamedTuple):
    bidder: Bidder
    date: date
    offered_mw: int
    accepted_mw: int
    value: int
    awards: list[tuple[int, ...]]
    """Hour, price and accepted MW of each accepted step."""


def by_provider(outcome: Outcome) -> list[Seller]:
    """Every provider whose offer counted, the largest winner first."""
    by_offer = np.zeros((3, len(outcome.bidders)), dtype=np.int64)
    columns = outcome.volume_mw, outcome.accepted_mw, outcome.price * outcome.accepted_mw
    for totals, column in zip(by_offer, columns, strict=True):
        np.add.at(totals, outcome.offer, column)
    offers = defaultdict(list)
    for bidder, figures in zip(outcome.bidders, by_offer.T.tolist(), strict=True):
        offers[bidder.provider_id, bidder.provider].append(figures)
    sellers = []
    for (_id, name), own in offers.items():
        offered, accepted, value = map(sum, zip(*own, strict=True))
        sellers.append(Seller(name, offered, accepted, weighted_price(value, accepted), value))
    return sorted(sellers, key=lambda seller: (-seller.accepted_mwh, seller.provider))


def by_bidder_and_day(outcome: Outcome) -> Iterator[BidderDay]:
    days = np.array([day.toordinal() for day, _hour, _need in outcome.need], dtype=np.int64)[outcome.slot]
    hours = np.array([hour for _day, hour, _need in outcome.need], dtype=np.int64)[outcome.slot]
    steps = np.column_stack([hours, outcome.price, outcome.accepted_mw])
    starts = np.flatnonzero(np.diff(outcome.offer, prepend=-1) | np.diff(days, prepend=-1))
    for start, end in pairwise([*starts.tolist(), len(steps)]):
        accepted = outcome.accepted_mw[start:end]
        yield BidderDay(
            outcome.bidders[outcome.offer[start]],
            date.fromordinal(days[start]),
            int(outcome.volume_mw[start:end].sum()),
            int(accepted.sum()),
            int(outcome.price[start:end] @ accepted),
            list(zip(*steps[start:end][accepted > 0].T.tolist(), strict=True)),
        )
