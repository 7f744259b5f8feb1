"""Each command by itself, with its estimate, so that one with missing metering doesn't hide the others."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple
from uuid import UUID

from core.rules.amounts import rounded_text
from core.rules.refusals import Fault
from core.rules.trading_time import DAY
from curtailment.log.models import Command
from curtailment.log.selectors import standing_commands
from curtailment.months.inputs import Inputs
from curtailment.months.models import Readings
from curtailment.rules import statement as rules
from curtailment.rules.calculation import Line, command_line
from curtailment.rules.completeness import command_faults, metering_faults
from curtailment.rules.constants import constants_on
from curtailment.rules.estimate import Estimate, NoEstimate, Reference, estimate_sound
from curtailment.rules.periods import MINUTE, Span
from curtailment.rules.review import is_far


class Proposal(NamedTuple):
    command: Command
    faults: list[Fault]
    line: Line | None = None
    """At the figure last claimed, or else at the estimate."""
    estimate: Estimate | None = None
    no_estimate: str = ""
    """Why there is none."""
    claimed: int | None = None

    @property
    def estimated(self) -> int | None:
        return self.estimate.undelivered if self.estimate else None

    @property
    def ratio(self) -> str | None:
        return rounded_text(self.estimate.ratio, 3) if self.estimate else None

    @property
    def is_far(self) -> bool:
        return self.claimed is not None and is_far(self.claimed, self.estimated)


def proposals(inputs: Inputs, commands: Iterable[Command] | None = None) -> list[Proposal]:
    """For these of the month's commands, or for all."""
    wanted = {each.pk: each.unit_id for each in (inputs.rows if commands is None else commands)}
    claimed, factor = inputs.shown_figures, constants_on(inputs.month.first_date).penalty_factor
    units, found = with_neighbours(inputs), defaultdict(list)
    for unit_id, references in _references(inputs, units.keys() & wanted.values()):
        unit = units[unit_id]
        for row, command in zip(inputs.by_unit[unit_id], unit.commands, strict=False):
            if row.pk not in wanted:
                continue
            row.unit = inputs.units[unit_id]
            if faults := [*command_faults(unit, command), *metering_faults(unit, command)]:
                found[unit_id].append(Proposal(row, faults))
                continue
            outcome, figure = estimate_sound(unit, command, references), claimed.get(str(row.pk))
            made, reason = (None, outcome.reason) if isinstance(outcome, NoEstimate) else (outcome, "")
            shown = figure if figure is not None else made.undelivered if made else 0
            line = command_line(unit, replace(command, undelivered=shown), factor)
            found[unit_id].append(Proposal(row, [], line, made, reason, figure))
    return [each for unit_id in units for each in found[unit_id]]


def _references(inputs: Inputs, unit_ids: set[UUID]) -> Iterator[tuple[UUID, list[Reference]]]:
    """A unit at a time, since together they may be many times the units' own metering."""

    def of(unit_id: UUID, meters: Iterable[Readings]) -> tuple[UUID, list[Reference]]:
        rating = inputs.units[unit_id].rating_on(inputs.month.first_date)
        stored = {each.reference: each for each in meters}
        return unit_id, [
            _reference(name, stored.get(name), rating.period_minutes) for name in rating.references
        ]

    rows = inputs.month.readings.filter(unit__in=unit_ids).exclude(reference="").order_by("unit_id")
    unmetered = set(unit_ids)
    for unit_id, meters in groupby(rows.iterator(100), attrgetter("unit_id")):
        unmetered.remove(unit_id)
        yield of(unit_id, meters)
    yield from (of(unit_id, ()) for unit_id in unmetered)


def with_neighbours(inputs: Inputs) -> dict[UUID, rules.Unit]:
    """After each unit's own commands come those of the months beside it, which may touch a base hour or a period."""
    near, month = defaultdict(list), inputs.month
    if inputs.rows:
        others = standing_commands().filter(
            unit__provider=month.provider_id,
            ends_at__gt=inputs.rows[0].starts_at - DAY,
            starts_at__lt=max(row.ends_at for row in inputs.rows) + DAY,
        )
        for row in others.exclude(month_date=month.first_date):
            near[row.unit_id].append(rules.Command(span=row.span, limit=row.limit))
    return {
        key: replace(unit, commands=[*unit.commands, *near[key]])
        for key, unit in inputs.unclaimed_units.items()
    }


def _reference(name: str, readings: Readings | None, period_minutes: int) -> Reference:
    if readings is None or readings.period_minutes != period_minutes:
        return Reference(name, {})
    starts = map(datetime.fromisoformat, readings.curtailed)
    return Reference(
        name, readings.series, [Span(start, start + period_minutes * MINUTE) for start in starts]
    )
