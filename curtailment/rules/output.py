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


def output_under(unit: Unit, command: Command) -> Output:
    length, minutes = unit.period_minutes, command.span.minutes
    periods = command.span.periods(length)
    metered = sum(unit.metering[start] for start in periods)
    previous = unit.metering[command.span.period_before(length)]
    above = max(previous * (MINUTES_PER_HOUR // length) - command.limit, 0)
    rate = Fraction(unit.ramp_kw_per_min) * WATTS_PER_KW
    ramp = min(above / rate, Fraction(minutes))
    allowed = (command.limit * minutes + ramp * (above - rate * ramp / 2)) / MINUTES_PER_HOUR
    actual = Fraction(metered * minutes, len(periods) * length)
    return Output(len(periods), metered, previous, actual, above, ramp, allowed)


def largest_claim(unit: Unit, command: Command) -> int | None:
    """Installed power over the command's time, less the actual output, in whole watt-hours."""
    if unit.installed is None:
        return None
    possible = Fraction(unit.installed * command.span.minutes, MINUTES_PER_HOUR)
    return max(int(possible - output_under(unit, command).actual), 0)
