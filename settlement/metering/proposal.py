"""A delivery of metering, checked and compared with what is in force, before anything is saved."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from core.rules.refusals import BadInput, Fault
from core.tables.faults import said_once
from core.tables.layout.captions import other_meaning
from core.tables.limits import MAX_FAULTS
from providers.register.models import Station
from settlement.inputs.loading import Inputs
from settlement.metering.delivery import Delivery, blocks_of, own_units
from settlement.metering.tables import OTHER_BLOCKS
from settlement.rules import metering
from settlement.rules.block_split import split_station
from settlement.rules.completeness import missing_readings
from settlement.rules.metering import Change
from settlement.rules.questions import metering_questions
from settlement.rules.statement import Hour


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
    unsplit_blocks: Sequence[str] = ()
    doubtful_titles: Sequence[str] = ()

    @property
    def warnings(self) -> list[Fault]:
        """A page asks about these and the API only warns. Either way they are kept for the officer to see."""
        message = _(
            "This is a block's own metering, where the Procedure asks for the station's output split in proportion to its blocks' generation."
        )
        return [
            *(
                Fault(code="block_not_split", message=message, clause="7.1", unit=code)
                for code in self.unsplit_blocks
            ),
            *(
                Fault(code="other_meaning", message=other_meaning(title), unit=code)
                for title in self.doubtful_titles
                for code in self.output
            ),
        ]

    @property
    def questions(self) -> list[Fault]:
        return [
            question
            for code, readings in self.output.items()
            for question in metering_questions(code, readings, pmax_mw=self.pmax_mw[code])
        ]


def propose(inputs: Inputs, delivery: Delivery, *, now: datetime) -> Proposal:
    record: dict[str, Any] = {}
    for readings in (delivery.readings, delivery.generation):
        _refuse(metering.wrong_decade(readings, inputs.statement.decade))
    if delivery.station:
        given, record = _split(inputs, delivery, delivery.station, now)
    else:
        given, faults = metering.collect(
            delivery.readings, codes=own_units(inputs), decade=inputs.statement.decade, now=now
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
        unsplit_blocks=[] if delivery.station else _unsplit_blocks(inputs, output),
        doubtful_titles=delivery.doubtful_titles,
    )


def _unsplit_blocks(inputs: Inputs, output: dict[str, dict[Hour, int]]) -> list[str]:
    """A block's share that comes back unchanged in the units' table is still a share of its station."""
    earlier = inputs.metering
    shares = (
        {code: earlier.readings[code] for code, unit in earlier.units.items() if "station" in unit}
        if earlier
        else {}
    )
    return [
        code
        for code in output
        if inputs.declarations[code].unit.is_block and shares.get(code) != output[code]
    ]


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
    if faults := said_once(faults):
        message = _("The metering can't be taken, and nothing was saved. Faults found: %s.") % len(faults)
        raise BadInput("bad_metering", message, faults=faults[:MAX_FAULTS])
