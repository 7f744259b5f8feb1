"""What a unit made under a command, and what it was allowed to (5.21.1). The formulas are a reconstruction."""

from fractions import Fraction
from typing import NamedTuple, cast

from curtailment.rules.periods import MINUTES_PER_HOUR
from curtailment.rules.series import energies
from curtailment.rules.statement import Command, Unit

WATTS_PER_KW = 1_000
_NOTHING = Fraction(0)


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
        return self.actual - self.allowed if self.actual > self.allowed else _NOTHING


def counted_metering(unit: Unit, command: Command) -> list[int | None]:
    """Wprev, then each period that the command touches. None stands for a missing one."""
    length = unit.period_minutes
    return energies(
        unit.metering, command.span.period_before(length), command.span.period_count(length) + 1, length
    )


def output_under(unit: Unit, command: Command) -> Output:
    length, minutes, limit = unit.period_minutes, command.span.minutes, command.limit
    previous, *during = cast(list[int], counted_metering(unit, command))
    metered, above = sum(during), max(previous * (MINUTES_PER_HOUR // length) - limit, 0)
    # V is rate / per. Each fraction is made once, from whole numbers, which is several times quicker.
    kilowatts, per = unit.ramp_kw_per_min.as_integer_ratio()
    rate = kilowatts * WATTS_PER_KW
    if above * per < rate * minutes:  # r = above / V
        ramp = Fraction(above * per, rate)
        allowed = Fraction(2 * rate * limit * minutes + above**2 * per, 2 * rate * MINUTES_PER_HOUR)
    else:  # r = Δt
        ramp = Fraction(minutes)
        allowed = Fraction(
            2 * per * (limit + above) * minutes - rate * minutes**2, 2 * per * MINUTES_PER_HOUR
        )
    actual = Fraction(metered * minutes, len(during) * length)
    return Output(len(during), metered, previous, actual, above, ramp, allowed)


def largest_claim(unit: Unit, command: Command) -> int | None:
    """Installed power over the command's time, less the actual output, in whole watt-hours."""
    if unit.installed is None:
        return None
    during = cast(list[int], counted_metering(unit, command)[1:])
    touched = len(during) * unit.period_minutes
    spare = unit.installed * touched - sum(during) * MINUTES_PER_HOUR
    return max(spare * command.span.minutes // (touched * MINUTES_PER_HOUR), 0)
