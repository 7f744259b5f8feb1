"""Monitoring's constants, each with its unit and clause. All are from annex 6."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from core.rules.market_rules import Dated, in_force

MICRO = 1_000_000
SECONDS_PER_HOUR = 3_600
NOMINAL_HZ = 50
GOOD_HZ = (45, 55)
"""Reading: a frequency outside these is a failed reading."""
LONGEST_STEP = 10
"""Seconds for which a value may be held."""
LEAD_IN_SECONDS = 120
"""More than the band's window, a held step and the longest delay that is looked for."""
LONGEST_AVERAGING_SECONDS = 900
LONGEST_COMMAND_HOURS = 12
REACH_SECONDS = 1_200
"""How far a command's checks look back: more than the averaging with a held step, and than the grace of 12.5."""


@dataclass(frozen=True, kw_only=True)
class Constants(Dated):
    dead_band: int
    """Δf0 in µHz, unless the operator orders another (10)."""
    full_response: int
    """µHz of deviation at which all the reserve is given (10)."""
    monitored_above: int
    """µHz (10)."""
    window_seconds: int
    """How far the band looks back (10)."""
    measuring_error: Fraction
    """δ1, of nominal power (10)."""
    least_seconds: int
    """60 % of the hour (10)."""
    grace_seconds: Mapping[str, int]
    """After a change, by the kind of bid (12.5)."""


HISTORY = (
    Constants(
        dead_band=10_000,
        full_response=200_000,
        monitored_above=50_000,
        window_seconds=30,
        measuring_error=Fraction(1, 100),
        least_seconds=2_160,
        grace_seconds={"direct": 2 * 60, "scheduled": 15 * 60},
    ),
)


def constants_on(day: date) -> Constants:
    return in_force(HISTORY, day)
