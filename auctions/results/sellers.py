"""From whom an auction bought, and at what price."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from auctions.rules.outcome import Outcome, weighted_price


class Seller(NamedTuple):
    provider: str
    offered_mw: int
    accepted_mw: int
    weighted_price: int | None
    value: int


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
    return sorted(sellers, key=lambda seller: (-seller.accepted_mw, seller.provider))
