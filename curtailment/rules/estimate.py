"""Undelivered energy by the reference method, a reconstruction of annex 8. It is a proposal, and binds nobody.

The unit would have kept the ratio to its reference inverters or turbines that it had in the hour before.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple, cast

from core.rules import formats
from core.rules.amounts import round_half_up
from core.rules.i18n import _
from core.rules.statements import refuse_faults
from core.rules.trading_time import HOUR
from curtailment.rules.completeness import command_faults, metering_faults
from curtailment.rules.output import largest_claim
from curtailment.rules.periods import MINUTE, MINUTES_PER_HOUR, Span, period_start
from curtailment.rules.series import energies
from curtailment.rules.statement import Command, Metering, Unit

# At dusk or in a calm everything fades together. A reference has failed if it stops while another gives this
# part of its earlier output.
_WORKING = Fraction(1, 10)


@dataclass(frozen=True)
class Reference:
    """An inverter or turbine with a meter of its own, read at the unit's metering period."""

    name: str
    metering: Metering
    curtailed: Sequence[Span] = ()


class Estimate(NamedTuple):
    """Watt-hours."""

    base_hour: Span
    ratio: Fraction
    references: list[int]
    """What they made together in each metering period that the command touches."""
    undelivered: int
    is_capped: bool
    """Whether installed power cut it."""

    @property
    def possible(self) -> list[Fraction]:
        """What the unit would have made in those periods."""
        return [self.ratio * each for each in self.references]


class NoEstimate(NamedTuple):
    code: str
    reason: str


class _Meter(NamedTuple):
    """Its readings of the base hour, and of the periods that the command touches."""

    name: str
    before: list[int]
    during: list[int]


def estimate(unit: Unit, command: Command, references: Sequence[Reference]) -> Estimate | NoEstimate:
    """The unit's commands must include any that ran shortly before this one, even in the month before."""
    faults = list(command_faults(unit, command)) or metering_faults(unit, command)
    refuse_faults(_("The command can't be calculated."), faults)
    return estimate_sound(unit, command, references)


def estimate_sound(unit: Unit, command: Command, references: Sequence[Reference]) -> Estimate | NoEstimate:
    """For a command without faults."""
    if not references:
        return NoEstimate("no_reference", _("The unit has no reference inverter or turbine."))
    length, base_hour = unit.period_minutes, base_hour_of(unit, command)
    first, count = period_start(command.span.starts_at, length), command.span.period_count(length)

    def start_of(place: int) -> datetime:
        """Of a period, by its place among those of the base hour and then the command."""
        later = place - MINUTES_PER_HOUR // length
        return (
            first + later * length * MINUTE if later >= 0 else base_hour.starts_at + place * length * MINUTE
        )

    meters = []
    for each in (Reference(unit.code, unit.metering), *references):
        before = energies(each.metering, base_hour.starts_at, MINUTES_PER_HOUR // length, length)
        during = energies(each.metering, first, count, length)
        if each.curtailed or None in before or None in during:
            starts = map(start_of, range(len(before) + count))
            if obstacle := next(_gaps(each, starts, length), None):
                return obstacle
        meters.append(_Meter(each.name, cast(list[int], before), cast(list[int], during)))
    own, *others = meters
    for other in others:
        if (place := _dark_from(other, meters)) is not None:
            message = _("The reference %(name)s was dark at %(time)s.")
            return _obstacle("reference_dark", message, other.name, start_of(place))
    if sum(own.before) <= 0:
        message = _("%(name)s made nothing in the hour from %(time)s.")
        return _obstacle("unit_dark", message, own.name, base_hour.starts_at)

    made, theirs = sum(own.before), sum(sum(each.before) for each in others)
    together = list(map(sum, zip(*(each.during for each in others), strict=True)))
    # Each period's loss times `theirs`, which keeps it whole. Only the first and the last can be shared.
    losses = [
        made * possible - theirs * actual for possible, actual in zip(together, own.during, strict=True)
    ]
    lost: Fraction | int = sum(losses)
    for place in {0, count - 1}:
        lost -= losses[place] * _others_part(unit, command, first + place * length * MINUTE)
    uncapped, most = max(round_half_up(Fraction(lost, theirs)), 0), largest_claim(unit, command)
    undelivered = uncapped if most is None else min(uncapped, most)
    return Estimate(base_hour, Fraction(made, theirs), together, undelivered, undelivered < uncapped)


def base_hour_of(unit: Unit, command: Command) -> Span:
    """The last whole periods before the command. An earlier command would spoil the ratio, so before that too."""
    end = period_start(command.span.starts_at, unit.period_minutes)
    while spoiling := _touching(unit, end - HOUR, end):
        end = period_start(min(span.starts_at for span in spoiling), unit.period_minutes)
    return Span(end - HOUR, end)


def _touching(unit: Unit, start: datetime, end: datetime) -> list[Span]:
    return [each.span for each in unit.commands if each.span.starts_at < end and start < each.span.ends_at]


def _others_part(unit: Unit, command: Command, start: datetime) -> Fraction | int:
    """A period's whole loss comes from the commands in it, and they share it by their minutes."""
    end = start + unit.period_minutes * MINUTE
    if not (others := [span for span in _touching(unit, start, end) if span != command.span]):
        return 0
    theirs = sum(span.minutes_in(Span(start, end)) for span in others)
    return Fraction(theirs, theirs + command.span.minutes_in(Span(start, end)))


def _gaps(meter: Reference, starts: Iterator[datetime], period_minutes: int) -> Iterator[NoEstimate]:
    for start in starts:
        end = start + period_minutes * MINUTE
        if start not in meter.metering:
            yield _obstacle(
                "missing_metering", _("%(name)s has no metering from %(time)s."), meter.name, start
            )
        elif any(span.starts_at < end and start < span.ends_at for span in meter.curtailed):
            message = _("The reference %(name)s was itself curtailed at %(time)s.")
            yield _obstacle("reference_curtailed", message, meter.name, start)


def _obstacle(code: str, message: str, name: str, start: datetime) -> NoEstimate:
    return NoEstimate(code, message % {"name": name, "time": formats.exact_clock(start)})


def _dark_from(reference: _Meter, meters: Sequence[_Meter]) -> int | None:
    """The place of its first dark period."""
    for place, readings in ((0, reference.before), (len(reference.before), reference.during)):
        if sum(readings) <= 0:
            return place
    for place, energy in enumerate(reference.before + reference.during):
        if energy <= 0 and any(_is_working(meter, place) for meter in meters):
            return place
    return None


def _is_working(meter: _Meter, place: int) -> bool:
    later = place - len(meter.before)
    energy = meter.during[later] if later >= 0 else meter.before[place]
    return energy > _WORKING * sum(meter.before) / len(meter.before) > 0
