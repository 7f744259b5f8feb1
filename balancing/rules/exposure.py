"""What a group's last days show of its risk (2.3.1).

A day's sums don't change until its data does, so a daily run can keep them and never read an hour twice.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from balancing.rules.constants import Constants
from balancing.rules.statement import Hourly, Period
from core.rules.trading_time import DAY


class DaySums(NamedTuple):
    """Watt-hours over a day's hours and a group's members. Neither is netted against the other."""

    surplus: int
    shortage: int


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """Watt-hours."""

    largest_shortage: int
    """Wimb."""
    largest_deviation: int
    """The largest day's sum of |imbalance|."""
    consumption: int
    """Wcons."""
    balanced_days: int | None
    """The longest of the spans over which the imbalances sum to 0."""
    balanced_factor: Decimal
    """Kbg."""

    @property
    def imbalance_factor(self) -> Fraction:
        """Kimb. Reading: 0 without consumption."""
        return Fraction(self.largest_deviation, self.consumption) if self.consumption else Fraction(0)


def last_days(until: date, count: int) -> Period:
    return Period(until - (count - 1) * DAY, until)


def day_sums(members: Iterable[Hourly]) -> dict[date, DaySums]:
    sums: dict[date, list[int]] = defaultdict(lambda: [0, 0])
    for imbalances in members:
        for (day, _hour), energy in imbalances.items():
            sums[day][energy < 0] += abs(energy)
    return {day: DaySums(*pair) for day, pair in sums.items()}


def exposure_of(
    days: Mapping[date, DaySums],
    points: Iterable[Mapping[date, int]],
    *,
    until: date,
    active_since: date,
    constants: Constants,
) -> Exposure:
    """`points` has each metering point's daily consumption. A day that is left out is zero."""
    window = last_days(until, constants.history_days)
    recent = [sums for day, sums in days.items() if window.holds(day)]
    peaks = (max((used for day, used in point.items() if window.holds(day)), default=0) for point in points)
    spans = [n for n in constants.balanced_factors if _is_balanced(days, last_days(until, n), active_since)]
    return Exposure(
        largest_shortage=max((sums.shortage for sums in recent), default=0),
        largest_deviation=max(map(sum, recent), default=0),
        consumption=sum(peaks),
        balanced_days=max(spans, default=None),
        balanced_factor=constants.balanced_factors[max(spans)] if spans else Decimal(1),
    )


def _is_balanced(days: Mapping[date, DaySums], span: Period, active_since: date) -> bool:
    """Reading: days before the party was active show nothing."""
    net = sum(sums.surplus - sums.shortage for day, sums in days.items() if span.holds(day))
    return active_since <= span.first_date and net == 0
