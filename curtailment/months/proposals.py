"""Each command by itself, with its estimate, so that one with missing metering doesn't hide the others."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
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
    wanted = {each.pk for each in (inputs.rows if commands is None else commands)}
    claimed, factor, found = inputs.shown_figures, constants_on(inputs.month.first_date).penalty_factor, []
    for unit_id, unit in with_neighbours(inputs).items():
        pairs = zip(inputs.by_unit[unit_id], unit.commands, strict=False)
        if not (own := [(row, command) for row, command in pairs if row.pk in wanted]):
            continue
        references = references_of(inputs, unit_id)
        for row, command in own:
            row.unit = inputs.units[unit_id]
            if faults := [*command_faults(unit, command), *metering_faults(unit, command)]:
                found.append(Proposal(row, faults))
                continue
            outcome, figure = estimate_sound(unit, command, references), claimed.get(str(row.pk))
            made, reason = (None, outcome.reason) if isinstance(outcome, NoEstimate) else (outcome, "")
            shown = figure if figure is not None else made.undelivered if made else 0
            line = command_line(unit, replace(command, undelivered=shown), factor)
            found.append(Proposal(row, [], line, made, reason, figure))
    return found


def references_of(inputs: Inputs, unit_id: UUID) -> list[Reference]:
    """They are read a unit at a time, since together they may be many times the units' own metering."""
    rating = inputs.units[unit_id].rating_on(inputs.month.first_date)
    meters = inputs.month.readings.filter(unit=unit_id, reference__in=rating.references)
    stored = {each.reference: each for each in meters}
    return [_reference(name, stored.get(name), rating.period_minutes) for name in rating.references]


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
        for key, unit in inputs.rule_units({}).items()
    }


def _reference(name: str, readings: Readings | None, period_minutes: int) -> Reference:
    if readings is None or readings.period_minutes != period_minutes:
        return Reference(name, {})
    starts = map(datetime.fromisoformat, readings.curtailed)
    return Reference(
        name, readings.series, [Span(start, start + period_minutes * MINUTE) for start in starts]
    )
