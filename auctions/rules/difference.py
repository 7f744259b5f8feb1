"""What differs between two clearings of one auction."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from auctions.rules.outcome import HourResult, Outcome, Rulings
from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled


class Action(Labelled):
    EXCLUDED = "excluded", gettext_noop("Offer excluded from the results")
    REINSTATED = "reinstated", gettext_noop("Offer reinstated")
    MENDED = "mended", gettext_noop("Mistyped offer mended")


class RulingChange(NamedTuple):
    unit: str
    action: Action


class Pair(NamedTuple):
    """None where there is no such figure, or it is confidential."""

    before: int | None
    after: int | None


class UnitChange(NamedTuple):
    unit: str
    provider: str
    accepted_mwh: Pair
    value: Pair
    """Kopecks, at the offered prices."""


class HourChange(NamedTuple):
    date: date
    hour: int
    need_mw: int
    accepted_mw: Pair
    shortfall_mw: Pair
    marginal_price: Pair
    weighted_price: Pair


class Difference(NamedTuple):
    offers_are_public: bool
    accepted_mwh: Pair
    shortfall_mwh: Pair
    value: Pair
    rulings: list[RulingChange]
    units: list[UnitChange]
    hours: list[HourChange]


_SECRET = Pair(None, None)


def difference(before: Outcome, after: Outcome, *, offers_are_public: bool) -> Difference:
    """While offers are confidential, only the accepted and short volumes by hour.

    The offered volumes are left out too: their change is the very offer that was ruled on.
    """
    accepted = Pair(int(before.accepted_mw.sum()), int(after.accepted_mw.sum()))
    shortfall = Pair(*(sum(hour.shortfall_mw for hour in each.hours) for each in (before, after)))
    hours = [_hour_change(*pair) for pair in zip(before.hours, after.hours, strict=True)]
    if not offers_are_public:
        volumes = [
            hour._replace(marginal_price=_SECRET, weighted_price=_SECRET)
            for hour in hours
            if hour.accepted_mw.before != hour.accepted_mw.after
        ]
        return Difference(False, accepted, shortfall, _SECRET, [], [], volumes)

    old, new = _awards(before), _awards(after)
    moved = {award for award in old.keys() | new.keys() if old[award] != new[award]}
    providers = {bidder.unit: bidder.provider for bidder in (*before.bidders, *after.bidders)}
    (old_mw, old_value), (new_mw, new_value) = _by_unit(old), _by_unit(new)
    return Difference(
        True,
        accepted,
        shortfall,
        Pair(sum(before.value_by_hour), sum(after.value_by_hour)),
        ruling_changes(before.rulings, after.rulings),
        [
            UnitChange(
                unit,
                providers[unit],
                Pair(old_mw[unit], new_mw[unit]),
                Pair(old_value[unit], new_value[unit]),
            )
            for unit in sorted({award.unit for award in moved})
        ],
        [hours[slot] for slot in sorted({award.slot for award in moved})],
    )


def ruling_changes(before: Rulings, after: Rulings) -> list[RulingChange]:
    mended = [unit for unit, mend in after.corrections.items() if before.corrections.get(unit) != mend]
    return sorted(
        [RulingChange(unit, Action.EXCLUDED) for unit in after.exclusions.keys() - before.exclusions.keys()]
        + [
            RulingChange(unit, Action.REINSTATED)
            for unit in before.exclusions.keys() - after.exclusions.keys()
        ]
        + [RulingChange(unit, Action.MENDED) for unit in mended]
    )


def _hour_change(before: HourResult, after: HourResult) -> HourChange:
    pairs = (Pair(getattr(before, name), getattr(after, name)) for name in HourChange._fields[3:])
    return HourChange(after.date, after.hour, after.need_mw, *pairs)


class _Award(NamedTuple):
    unit: str
    slot: int
    price: int


def _awards(outcome: Outcome) -> Counter[_Award]:
    won = outcome.accepted_mw > 0
    columns = (outcome.offer, outcome.slot, outcome.price, outcome.accepted_mw)
    awards: Counter[_Award] = Counter()
    for offer, slot, price, accepted_mw in zip(*(column[won].tolist() for column in columns), strict=True):
        awards[_Award(outcome.bidders[offer].unit, slot, price)] += accepted_mw
    return awards


def _by_unit(awards: Counter[_Award]) -> tuple[Counter[str], Counter[str]]:
    volumes: Counter[str] = Counter()
    values: Counter[str] = Counter()
    for award, accepted_mw in awards.items():
        volumes[award.unit] += accepted_mw
        values[award.unit] += accepted_mw * award.price
    return volumes, values
