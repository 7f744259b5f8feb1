"""Where one plant holds an hour under two units, its meter is still one: no watt-hour counts for both."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from auctions.rules.capacity import Holding
from core.rules.amounts import WH_PER_MWH
from settlement.rules.statement import Hour, Readings


def output_left(metering: Mapping[str, Readings], holdings: Sequence[Holding]) -> dict[str, dict[Hour, int]]:
    """By unit, the readings that count for less, since the unit that sold the hour first is served first.

    `holdings` are `fitted`, with other owners' too, whose awards are known here but not their readings.
    """
    shared_days = {
        each.date for each in holdings if any(rival.seller.code != each.seller.code for rival in each.rivals)
    }
    by_hour: dict[Hour, dict[str, list[Holding]]] = defaultdict(lambda: defaultdict(list))
    for each in holdings:
        for hour in each.won_mw if each.date in shared_days and not each.is_forfeited else ():
            by_hour[each.date, hour][each.seller.code].append(each)
    left: dict[str, dict[Hour, int]] = defaultdict(dict)
    for at, units in by_hour.items():
        ahead: list[Holding] = []
        for code, own in units.items():
            if (
                at in metering.get(code, {})
                and (counted := _counted(own[0], ahead, at, metering)) < metering[code][at]
            ):
                left[code][at] = counted
            ahead += own
    return dict(left)


def _counted(holding: Holding, ahead: Sequence[Holding], at: Hour, metering: Mapping[str, Readings]) -> int:
    plant, output = holding.seller.plant, metering[holding.seller.code][at]

    def sold(holdings: Sequence[Holding]) -> int:
        return sum(each.won_mw[at[1]] for each in holdings) * WH_PER_MWH

    for station in (each.seller for each in ahead if plant.is_part_of(each.seller.plant)):
        # What the station sold may have come from its other blocks.
        blocks = [each for each in ahead if each.seller.plant.is_part_of(station.plant)]
        others = [each for each in blocks if not plant.overlaps(each.seller.plant)]
        output = max(output, metering.get(station.code, {}).get(at, 0) - sold(others))
    return max(output - sold([each for each in ahead if plant.overlaps(each.seller.plant)]), 0)
