"""From a balancing group's members to its imbalance. Both steps are a reconstruction."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import NamedTuple

from balancing.rules.completeness import gaps, hours_of, wrong_units
from balancing.rules.statement import Hourly, Period
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.statements import refuse_faults


def member_imbalance(*, output: int, consumption: int, net_sales: int, net_up: int) -> int:
    """One hour's watt-hours. `net_up` is balancing energy upwards less that downwards."""
    return output - consumption - net_sales - net_up


class Membership(NamedTuple):
    days: Period
    """When the member was in the group. Its other hours are another party's."""
    imbalances: Hourly


def group_imbalances(party: str, period: Period, members: Mapping[str, Membership]) -> Hourly:
    """Every hour of the period, in order."""
    counted = {name: _within(period, membership) for name, membership in members.items()}
    faults = (_faults(party, name, membership) for name, membership in counted.items())
    refuse_faults(_("The group's imbalance can't be calculated."), chain.from_iterable(faults))
    sums = dict.fromkeys(sorted(hours_of(period)), 0)
    for days, imbalances in counted.values():
        for hour in hours_of(days):
            sums[hour] += imbalances[hour]
    return sums


def _within(period: Period, membership: Membership) -> Membership:
    days = membership.days
    shared = Period(max(days.first_date, period.first_date), min(days.last_date, period.last_date))
    return membership._replace(days=shared)


def _faults(party: str, member: str, membership: Membership) -> Iterator[Fault]:
    days, imbalances = membership
    yield from gaps(imbalances, days, _("The imbalance is missing."), party=party, unit=member)
    for fault in wrong_units(imbalances, party=party, unit=member):
        if fault.date and days.holds(fault.date):
            yield fault
