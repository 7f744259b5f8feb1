"""An auction's results as they came to stand: each hour by the version that stood when it began."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from auctions.rules.outcome import Bidder, Outcome
from auctions.rules.reigns import Reign


class Stood(NamedTuple):
    outcome: Outcome
    """Its steps are in no order, and its rulings are those of the last version that stands."""
    versions: list[int | None]
    """For each hour of the need. None where it began before any publication, and so has offers but no award."""


def as_stood(
    outcomes: Mapping[int, Outcome], in_force: Sequence[Reign], *, forfeited: Collection[str] = ()
) -> Stood:
    """`outcomes` are by version. The units of `forfeited` lose the hours of earlier versions too."""
    first, last = outcomes[in_force[0].number], outcomes[in_force[-1].number]
    days = {need.date for need in first.need}
    reigning = {(day, hour): each.number for each in in_force for day in days for hour in each.hours_of(day)}
    versions = [reigning.get(need[:2]) for need in first.need]
    source = np.array([version or in_force[0].number for version in versions])
    has_award = np.array([version is not None for version in versions])

    bidders: dict[Bidder, int] = {}
    parts = []
    for reign in in_force:
        each = outcomes[reign.number]
        counts = np.array([bidder.unit not in forfeited for bidder in each.bidders], dtype=bool)
        places = np.array([bidders.setdefault(bidder, len(bidders)) for bidder in each.bidders], np.int64)
        accepted_mw = each.accepted_mw * has_award[each.slot]
        steps = np.stack([places[each.offer], each.slot, each.price, each.volume_mw, accepted_mw])
        parts.append(steps[:, counts[each.offer] & (source[each.slot] == reign.number)])
    return Stood(Outcome(first.need, last.rulings, list(bidders), *np.hstack(parts)), versions)
