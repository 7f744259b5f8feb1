"""Undelivered energy by the reference method, a reconstruction of annex 8. It is a proposal, and binds nobody.

The unit would have kept the ratio to its reference inverters or turbines that it had in the hour before.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from core.rules import formats
from core.rules.amounts import round_half_up
from core.rules.i18n import _
from core.rules.statements import refuse_faults
from core.rules.trading_time import HOUR
from curtailment.rules.completeness import command_faults, metering_faults
from curtailment.rules.output import largest_claim
from curtailment.rules.periods import MINUTE, Span, period_start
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
    possible: dict[datetime, Fraction]
    """What the unit would have made in each metering period that the command touches."""
    undelivered: int
    is_capped: bool
    """Whether installed power cut it."""


class NoEstimate(NamedTuple):
    code: str
    reason: str


def estimate(unit: Unit, command: Command, references: Sequence[Reference]) -> Estimate | NoEstimate:
    """The unit's commands must include any that ran shortly before this one, even in the month before."""
    faults = list(command_faults(unit, command)) or metering_faults(unit, command)
    refuse_faults(_("The command can't be calculated."), faults)
    base_hour = base_hour_of(unit, command)
    before, during = base_hour.periods(unit.period_minutes), command.span.periods(unit.period_minutes)
    if obstacle := next(_obstacles(unit, references, before, during), None):
        return obstacle
    ratio = Fraction(_sum(unit.metering, before), sum(_sum(each.metering, before) for each in references))
    possible = {start: ratio * sum(each.metering[start] for each in references) for start in during}
    lost = sum((possible[start] - unit.metering[start]) * _part(unit, command, start) for start in during)
    uncapped, most = max(round_half_up(Fraction(lost)), 0), largest_claim(unit, command)
    undelivered = uncapped if most is None else min(uncapped, most)
    return Estimate(base_hour, ratio, possible, undelivered, is_capped=undelivered < uncapped)


def _sum(metering: Metering, periods: Sequence[datetime]) -> int:
    return sum(metering[start] for start in periods)


def _period(unit: Unit, start: datetime) -> Span:
    return Span(start, start + unit.period_minutes * MINUTE)


def base_hour_of(unit: Unit, command: Command) -> Span:
    """The last whole periods before the command. An earlier command would spoil the ratio, so before that too."""
    end = period_start(command.span.starts_at, unit.period_minutes)
    for span in sorted((other.span for other in unit.commands), reverse=True):
        if span.minutes_in(Span(end - HOUR, end)):
            end = period_start(span.starts_at, unit.period_minutes)
    return Span(end - HOUR, end)


def _part(unit: Unit, command: Command, start: datetime) -> Fraction | int:
    """A period's whole loss comes from the commands in it, and they share it by their minutes."""
    if command.span.starts_at <= start and start + unit.period_minutes * MINUTE <= command.span.ends_at:
        return 1
    period, spans = _period(unit, start), {command.span, *(other.span for other in unit.commands)}
    return Fraction(command.span.minutes_in(period), sum(span.minutes_in(period) for span in spans))


def _obstacles(
    unit: Unit, references: Sequence[Reference], before: Sequence[datetime], during: Sequence[datetime]
) -> Iterator[NoEstimate]:
    """Each check relies on those before it, so only the first obstacle may be asked for."""
    if not references:
        yield NoEstimate("no_reference", _("The unit has no reference inverter or turbine."))
    periods, meters = [*before, *during], [Reference(unit.code, unit.metering), *references]
    for meter in meters:
        for start in periods:
            if start not in meter.metering:
                yield _obstacle(
                    "missing_metering", _("%(name)s has no metering from %(time)s."), meter, start
                )
            if any(span.minutes_in(_period(unit, start)) for span in meter.curtailed):
                yield _obstacle(
                    "reference_curtailed",
                    _("The reference %(name)s was itself curtailed at %(time)s."),
                    meter,
                    start,
                )
    for reference in references:
        if dark_at := _dark_from(reference, meters, before, during):
            yield _obstacle(
                "reference_dark", _("The reference %(name)s was dark at %(time)s."), reference, dark_at
            )
    if _sum(unit.metering, before) <= 0:
        yield _obstacle(
            "unit_dark", _("%(name)s made nothing in the hour from %(time)s."), meters[0], before[0]
        )


def _obstacle(code: str, message: str, meter: Reference, start: datetime) -> NoEstimate:
    return NoEstimate(code, message % {"name": meter.name, "time": formats.exact_clock(start)})


def _dark_from(
    reference: Reference, meters: Sequence[Reference], before: Sequence[datetime], during: Sequence[datetime]
) -> datetime | None:
    for periods in (before, during):
        if _sum(reference.metering, periods) <= 0:
            return periods[0]
    for start in (start for start in (*before, *during) if reference.metering[start] <= 0):
        floors = ((meter, _WORKING * _sum(meter.metering, before) / len(before)) for meter in meters)
        if any(meter.metering[start] > floor > 0 for meter, floor in floors):
            return start
    return None
