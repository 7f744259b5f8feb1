"""The highest prices at which a step would have won more, had all other steps and all times stayed the same."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from auctions.rules.clearing import Book, Column, clear
from auctions.rules.outcome import Outcome, Row, ranks
from core.rules import formats
from core.rules.i18n import _


class Chance(NamedTuple):
    price: int
    accepted_mw: int
    displaced_mw: int
    """What the same provider's other steps would then have lost."""


def chances(outcome: Outcome, slot: int, row: Row) -> list[Chance]:
    """Dearest first: where it begins to win more, and where it wins all that it can. They may be one."""
    most_mw = min(row.volume_mw, outcome.need[slot].volume_mw)
    if row.accepted_mw >= most_mw:
        return []
    hour = _Hour(outcome, slot, row)
    found = (hour.highest_price_for(volume_mw) for volume_mw in (row.accepted_mw + 1, most_mw))
    return list(dict.fromkeys(chance for chance in found if chance))


def in_words(found: Sequence[Chance], row: Row) -> str:
    sentences = []
    for price, accepted_mw, displaced_mw in found:
        figures = {"price": formats.uah(price), "won": accepted_mw, "own": displaced_mw}
        if accepted_mw == row.volume_mw:
            sentences.append(_("At %(price)s or less it would have won in full.") % figures)
        else:
            sentences.append(_("At %(price)s it would have won %(won)s MW.") % figures)
        if displaced_mw:
            sentences.append(_("Your other steps would then have lost %(own)s MW.") % figures)
    return " ".join(sentences)


class _Hour:
    """One hour's steps, to clear again with one of them at another price."""

    def __init__(self, outcome: Outcome, slot: int, row: Row) -> None:
        chosen = outcome.slot == slot
        self.need_mw = outcome.need[slot].volume_mw
        self.offer, self.price = outcome.offer[chosen], outcome.price[chosen]
        self.volume_mw, self.accepted_mw = outcome.volume_mw[chosen], outcome.accepted_mw[chosen]
        self.provider = ranks([bidder.provider_id for bidder in outcome.bidders])[self.offer]
        self.time = ranks([bidder.received_at for bidder in outcome.bidders])[self.offer]
        is_step = (self.offer == outcome.bidders.index(row.bidder)) & (self.price == row.price)
        self.step = int(
            np.argmax(is_step & (self.volume_mw == row.volume_mw) & (self.accepted_mw == row.accepted_mw))
        )
        self.is_other = np.arange(len(self.price)) != self.step

    def highest_price_for(self, wanted_mw: int) -> Chance | None:
        """Above the level at which the others leave it too little it can't win that, and below it it must.

        At the level itself the tie decides. None where that level is at 0.
        """
        prices, volumes = self.price[self.is_other], self.volume_mw[self.is_other]
        order = np.argsort(prices)
        level = int(prices[order][np.argmax(np.cumsum(volumes[order]) + wanted_mw > self.need_mw)])
        for price in (level, level - 1) if level else (level,):
            accepted = self._cleared_at(price)
            if accepted[self.step] >= wanted_mw:
                own = self.is_other & (self.provider == self.provider[self.step])
                lost_mw = int(self.accepted_mw[own].sum() - accepted[own].sum())
                return Chance(price, int(accepted[self.step]), max(lost_mw, 0))
        return None

    def _cleared_at(self, price: int) -> Column:
        prices = np.where(self.is_other, self.price, price)
        # Within an offer, tied steps stand in the order of their volumes, as they do when it is sent.
        order = np.lexsort((self.volume_mw, prices, self.offer))
        columns = (prices, self.volume_mw, self.provider, self.time)
        book = Book(np.zeros_like(prices), *(column[order] for column in columns))
        return clear(np.array([self.need_mw]), book)[np.argsort(order)]
