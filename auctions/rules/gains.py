"""What each provider holds by an auction's results, and what a correction does to that."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from auctions.rules.capacity import Holding
from auctions.rules.clearing import Column
from auctions.rules.outcome import Outcome
from auctions.rules.reigns import Reign
from auctions.rules.steps import HourNeed


class Gain(NamedTuple):
    """Volumes are sums over hours. Values are kopecks at the offered prices, without VAT."""

    won_mwh: int = 0
    value: int = 0
    taken_mwh: int = 0
    """By a correction, in the hours in which a unit now holds less."""
    given_mwh: int = 0
    earlier_value: int = 0


Held = dict[tuple[str, str], Column]
"""By provider and unit: a row of MW and a row of kopecks, with a column for each hour of the need."""


def held(in_force: Iterable[tuple[Reign, Outcome]], *, forfeits: Collection[str]) -> Held:
    """Each hour by the version that stands for it."""
    totals: Held = {}
    for reign, outcome in in_force:
        hours = {day: reign.hours_of(day) for day in {need.date for need in outcome.need}}
        is_reached = np.array([need.hour in hours[need.date] for need in outcome.need])
        won = outcome.accepted_mw * is_reached[outcome.slot]
        by_offer = np.zeros((len(outcome.bidders), 2, len(outcome.need)), dtype=np.int64)
        for row, column in enumerate((won, won * outcome.price)):
            np.add.at(by_offer[:, row], (outcome.offer, outcome.slot), column)
        for bidder, rows in zip(outcome.bidders, by_offer, strict=True):
            if bidder.unit not in forfeits:
                key = bidder.provider_id, bidder.unit
                totals[key] = totals.get(key, 0) + rows
    return totals


def less_cuts(whole: Held, cuts: Iterable[Holding], need: Sequence[HourNeed]) -> Held:
    """Without what the plants had already sold in other auctions."""
    left = {key: rows.copy() for key, rows in whole.items()}
    by_unit = {unit: rows for (_provider, unit), rows in left.items()}
    slots = {(hour.date, hour.hour): slot for slot, hour in enumerate(need)}
    for each in cuts:
        for hour, volume_mw in each.cut_mw.items() if each.seller.code in by_unit else ():
            by_unit[each.seller.code][:, slots[each.date, hour]] -= (volume_mw, each.cut_value[hour])
    return left


def gains(before: Held, after: Held) -> dict[str, Gain]:
    """By provider."""
    by_provider: dict[str, list[Sequence[int]]] = {}
    for key in before.keys() | after.keys():
        nothing = np.zeros_like(after[key] if key in after else before[key])
        (old_mw, old_value), (new_mw, new_value) = before.get(key, nothing), after.get(key, nothing)
        columns = new_mw, new_value, (old_mw - new_mw).clip(0), (new_mw - old_mw).clip(0), old_value
        by_provider.setdefault(key[0], []).append([int(column.sum()) for column in columns])
    return {provider: Gain(*map(sum, zip(*units, strict=True))) for provider, units in by_provider.items()}
