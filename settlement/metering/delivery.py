"""A delivery of metering, and the tables that it is read from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from core.layouts.answers import NO_ANSWERS, Answers
from core.rules.refusals import Fault
from core.rules.trading_time import day_start
from core.tables import Source
from providers.register.models import Station
from providers.register.selectors import declarations_at
from settlement.inputs.loading import Inputs
from settlement.metering.reading import GENERATION, Metered, Read
from settlement.metering.tables import OTHER_BLOCKS
from settlement.rules.metering import Reading


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """Units' output; or, with a station, its output and its blocks' generation."""

    readings: Sequence[Reading]
    station: Station | None = None
    generation: Sequence[Reading] = ()
    notes: Sequence[Fault] = ()
    """What the table reader passed over."""
    doubtful_titles: Sequence[str] = ()
    """Titles by which a table holds something else, such as consumption."""


def blocks_of(station: Station, inputs: Inputs) -> list[str]:
    """Those with awards, and the others that were declared when the decade began."""
    unit_ids = station.units.filter(is_block=True).values_list("pk", flat=True)
    declared = declarations_at(day_start(inputs.settlement.first_date), unit_ids=unit_ids).values()
    codes = {declaration.unit.code for declaration in declared if not declaration.is_retired}
    return sorted(codes | {block.code for block in inputs.blocks[station]})


def own_units(inputs: Inputs) -> dict[str, str]:
    """The provider's units' names, by code."""
    return dict(inputs.settlement.provider.units.values_list("code", "name"))


def output_kind(station: Station | None) -> str:
    return "station" if station else "metering"


def gather_delivery(inputs: Inputs, station: Station | None, read: Callable[[Metered], Read]) -> Delivery:
    decade, names = inputs.statement.decade, own_units(inputs)
    if station is None:
        # Beside a block that has awards, a table with no unit may as well be its station's.
        meant = list(names if inputs.blocks or not inputs.units else inputs.units)
        tables = [
            Metered(
                kind="metering",
                title=_("Hourly output"),
                decade=decade,
                codes=list(names),
                meant=meant,
                names=names,
            )
        ]
    else:
        own, blocks = [station.name], blocks_of(station, inputs)
        tables = [
            Metered(kind="station", title=_("Station's output"), decade=decade, codes=own, meant=own),
            Metered(
                kind="generation",
                title=_("Blocks' generation"),
                decade=decade,
                codes=[*blocks, *OTHER_BLOCKS],
                meant=(),
                names=names,
                figure=GENERATION,
            ),
        ]
    output, *made = found = [read(table) for table in tables]
    notes = [
        note for each in found for note in (*each.notes, *each.questions) if note.code != "other_meaning"
    ]
    # A station's two tables may be two sheets of one workbook.
    used = {sheet for each in found for sheet in each.sheets}
    return Delivery(
        readings=output.readings,
        station=station,
        generation=made[0].readings if made else (),
        notes=list(
            dict.fromkeys(note for note in notes if note.code != "sheet_skipped" or note.sheet not in used)
        ),
        doubtful_titles=[title for each in found for title in each.doubtful_titles],
    )


def read_delivery(
    inputs: Inputs,
    table: bytes | str,
    *,
    station: Station | None = None,
    generation: bytes | str | None = None,
    answers: Answers = NO_ANSWERS,
) -> Delivery:
    output = Source(table)
    made = Source(generation) if generation else output
    return gather_delivery(
        inputs, station, lambda each: each.read(made if each.figure is GENERATION else output, answers)
    )
