"""A delivery of metering, checked and compared with what is in force, before anything is saved."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import day_start
from core.tables.limits import MAX_FAULTS
from providers.register.models import Station
from providers.register.selectors import declarations_at
from settlement.decades.inputs import Inputs
from settlement.metering.tables import GENERATION, OTHER_BLOCKS, read_readings
from settlement.rules import metering
from settlement.rules.block_split import split_station
from settlement.rules.completeness import missing_readings
from settlement.rules.metering import Change, Reading
from settlement.rules.questions import metering_questions
from settlement.rules.statement import Hour


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """Units' output; or, with a station, its output and its blocks' generation."""

    readings: Sequence[Reading]
    station: Station | None = None
    generation: Sequence[Reading] = ()
    notes: Sequence[Fault] = ()
    """What the table reader passed over."""


class UnitSummary(NamedTuple):
    unit: str
    hours: int
    energy: int
    energy_before: int | None


@dataclass(frozen=True, kw_only=True)
class Proposal:
    output: dict[str, dict[Hour, int]]
    summary: list[UnitSummary]
    changes: list[Change]
    pmax_mw: dict[str, int]
    notes: list[Fault]
    station_record: dict[str, Any] = field(default_factory=dict)

    @property
    def questions(self) -> list[Fault]:
        return [
            question
            for code, readings in self.output.items()
            for question in metering_questions(code, readings, pmax_mw=self.pmax_mw[code])
        ]


def blocks_of(station: Station, inputs: Inputs) -> list[str]:
    """Those with awards, and the others that were declared when the decade began."""
    unit_ids = station.units.filter(is_block=True).values_list("pk", flat=True)
    declared = declarations_at(day_start(inputs.settlement.first_date), unit_ids=unit_ids).values()
    codes = {declaration.unit.code for declaration in declared if not declaration.is_retired}
    return sorted(codes | {block.code for block in inputs.blocks[station]})


def _own_codes(inputs: Inputs) -> list[str]:
    return list(inputs.settlement.provider.units.values_list("code", flat=True))


def read_delivery(
    inputs: Inputs,
    table: bytes | str,
    *,
    station: Station | None = None,
    generation: bytes | str | None = None,
) -> Delivery:
    """A station's two tables may be two sheets of one workbook."""
    if station is None:
        # Whose a table without a unit column is, is beyond doubt only if the provider has a single unit.
        readings, notes = read_readings(table, codes=_own_codes(inputs))
        return Delivery(readings=readings, notes=notes)
    output = read_readings(table, codes=[station.name])
    made = read_readings(
        generation or table, codes=[*blocks_of(station, inputs), *OTHER_BLOCKS], figure=GENERATION
    )
    notes = [note for note in (*output.notes, *made.notes) if generation or note.code != "sheet_skipped"]
    return Delivery(readings=output.readings, station=station, generation=made.readings, notes=notes)


def propose(inputs: Inputs, delivery: Delivery, *, now: datetime) -> Proposal:
    record: dict[str, Any] = {}
    if delivery.station:
        given, record = _split(inputs, delivery, delivery.station, now)
    else:
        given, faults = metering.collect(
            delivery.readings, codes=_own_codes(inputs), decade=inputs.statement.decade, now=now
        )
        _refuse(faults + _gaps(inputs, given))
    output = {code: readings for code, readings in sorted(given.items()) if code in inputs.units}
    if not output:
        message = _("The readings are for %(given)s, and this decade's awards are for %(awarded)s.")
        names = {"given": ", ".join(sorted(given)), "awarded": ", ".join(inputs.units)}
        raise BadInput(
            "no_readings",
            message % names if inputs.units else _("There are no final awards to settle in this decade."),
        )
    unused = [] if delivery.station else sorted(given.keys() - output.keys())
    message = _("The unit has no awards here, so its readings are not kept.")
    before = inputs.metering.readings if inputs.metering else {}
    return Proposal(
        output=output,
        summary=[
            UnitSummary(
                code, len(hours), sum(hours.values()), sum(before[code].values()) if code in before else None
            )
            for code, hours in output.items()
        ],
        changes=metering.changes(before, output),
        pmax_mw={code: inputs.declarations[code].pmax_mw for code in output},
        notes=[*delivery.notes, *(Fault(code="no_awards", message=message, unit=code) for code in unused)],
        station_record=record,
    )


def _split(
    inputs: Inputs, delivery: Delivery, station: Station, now: datetime
) -> tuple[dict[str, dict[Hour, int]], dict[str, Any]]:
    decade, blocks = inputs.statement.decade, blocks_of(station, inputs)
    of_station = (reading._replace(unit=station.name) for reading in delivery.readings)
    of_blocks = (
        each._replace(unit=OTHER_BLOCKS[0]) if each.unit in OTHER_BLOCKS else each
        for each in delivery.generation
    )
    outputs, faults = metering.collect(of_station, codes=[station.name], decade=decade, now=now)
    made, more = metering.collect(of_blocks, codes=[*blocks, OTHER_BLOCKS[0]], decade=decade, now=now)
    output = outputs.get(station.name, {})
    awarded = {hour for block in inputs.blocks[station] for hour in block.awarded_hours()}
    _refuse(faults + more + missing_readings(station.name, awarded - output.keys()))
    generation = {block: made.get(block, {}) for block in {*blocks, *made}}
    try:
        shares = split_station(station.name, output, generation)
    except BadInput as refusal:
        _refuse(list(refusal.faults))
    used = {
        block: metering.pack({hour: hours[hour] for hour in output}) for block, hours in generation.items()
    }
    return shares, {"name": station.name, "output": metering.pack(output), "generation": used}


def _gaps(inputs: Inputs, given: dict[str, dict[Hour, int]]) -> list[Fault]:
    units = (unit for code, unit in inputs.units.items() if code in given)
    return [
        gap
        for unit in units
        for gap in missing_readings(unit.code, unit.awarded_hours() - given[unit.code].keys())
    ]


def _refuse(faults: list[Fault]) -> None:
    if faults:
        message = _("The metering can't be taken, and nothing was saved. Faults found: %s.") % len(faults)
        raise BadInput("bad_metering", message, faults=faults[:MAX_FAULTS])
