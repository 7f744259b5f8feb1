"""What a unit made under a command, and what it was allowed to (5.21.1). The formulas are a reconstruction."""

from fractions import Fraction
from typing import NamedTuple

from curtailment.rules.periods import MINUTES_PER_HOUR
from curtailment.rules.statement import Command, Unit

WATTS_PER_KW = 1_000


class Output(NamedTuple):
    """Watt-hours, unless a field says otherwise."""

    periods: int
    """n: how many metering periods touch the command."""
    metered: int
    """ΣW, over the whole of those periods."""
    previous: int
    """Wprev."""
    actual: Fraction
    above: int
    """Watts above the limit when the command began."""
    ramp_minutes: Fraction
    allowed: Fraction

    @property
    def excess(self) -> Fraction:
        return max(self.actual - self.allowed, Fraction(0))


def _metered(unit: Unit, command: Command) -> tuple[int, int, Fraction]:
    """n, ΣW, and the part of it that falls to the command's minutes."""
    periods = command.span.periods(unit.period_minutes)
    metered = sum(unit.metering[start] for start in periods)
    return len(periods), metered, Fraction(metered * command.span.minutes, len(periods) * unit.period_minutes)


def output_under(unit: Unit, command: Command) -> Output:
    length, minutes = unit.period_minutes, command.span.minutes
    periods, metered, actual = _metered(unit, command)
    previous = unit.metering[command.span.period_before(length)]
    above = max(previous * (MINUTES_PER_HOUR // length) - command.limit, 0)
    rate = Fraction(unit.ramp_kw_per_min) * WATTS_PER_KW
    ramp = min(above / rate, Fraction(minutes))
    allowed = (command.limit * minutes + ramp * (above - rate * ramp / 2)) / MINUTES_PER_HOUR
    return Output(periods, metered, previous, actual, above, ramp, allowed)


def largest_claim(unit: Unit, command: Command) -> int | None:
    """Installed power over the command's time, less the actual output, in whole watt-hours."""
    if unit.installed is None:
        return None
    possible = Fraction(unit.installed * command.span.minutes, MINUTES_PER_HOUR)
    *_sums, actual = _metered(unit, command)
    return max(int(possible - actual), 0)
