"""Metering as tables that we write: the templates to fill in, and the file that is signed."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from core.rules.trading_time import Decade, TradingHour
from core.tables import (
    ENERGY_MWH,
    Column,
    Heading,
    Sheet,
    to_csv,
    to_xlsx,
)
from settlement.decades.models import Settlement
from settlement.inputs.loading import Inputs
from settlement.rules.metering import Reading, unpack
from settlement.rules.statement import Readings, decade_text

OTHER_BLOCKS = ("Інші блоки", "Other blocks")
"""Stands for a station's generators that aren't units. No unit's code has a space."""


def clean_text(readings: Iterable[Reading], *, figure: Column = ENERGY_MWH) -> str:
    rows = (reading[:4] for reading in readings)
    return to_csv(["unit", "date", "hour", Heading(figure.name, 6)], rows).decode()


def _hour_headings() -> list[Heading | str]:
    return [_("Date"), _("Hour"), _("Clock time")]


def _hour_rows(decade: Decade, readings: Readings) -> list[tuple[Any, ...]]:
    return [(*hour, hour.clock_span, readings.get(hour)) for hour in decade.hours]


def units_template(inputs: Inputs) -> bytes:
    """Every awarded hour, with the reading in force if there is one."""
    rows = []
    for unit in inputs.units.values():
        won = dict.fromkeys(unit.metering, 0) | unit.won_mw
        for at, volume_mw in sorted(won.items()):
            rows.append((unit.code, *at, TradingHour(*at).clock_span, volume_mw, unit.metering.get(at)))
    headings = [_("Unit"), *_hour_headings(), _("Accepted, MW"), Heading(_("Output, MWh"), 6)]
    return to_xlsx(Sheet(_("Metering"), headings, rows))


def station_template(decade: Decade, blocks: Sequence[str], stored: Mapping[str, Any]) -> bytes:
    generation = {block: unpack(days) for block, days in stored.get("generation", {}).items()}
    rows = [
        (block, *row)
        for block in [*blocks, OTHER_BLOCKS[0]]
        for row in _hour_rows(decade, generation.get(block, {}))
    ]
    output = _hour_rows(decade, unpack(stored.get("output", {})))
    return to_xlsx(
        Sheet(_("Station's output"), [*_hour_headings(), Heading(_("Output, MWh"), 6)], output),
        Sheet(
            _("Blocks' generation"), [_("Unit"), *_hour_headings(), Heading(_("Generation, MWh"), 6)], rows
        ),
    )


@translation.override("uk")
def signed_document(
    settlement: Settlement, number: int, units: Mapping[str, Any], stations: Mapping[str, Any]
) -> bytes:
    """In Ukrainian, as the act is."""
    rows = [
        (code, *hour, energy, unit["source"])
        for code, unit in sorted(units.items())
        for hour, energy in sorted(unpack(unit["output"]).items())
    ]
    facts = [
        ("ПДП", settlement.provider.name),
        ("Код ЄДРПОУ", settlement.provider.edrpou),
        ("Декада", decade_text(settlement.decade)),
        ("Редакція Порядку", settlement.edition_code),
        ("Версія даних", str(number)),
    ]
    sheets = [
        Sheet(
            "Відпуск", ["Одиниця", "Дата", "Година", Heading("Відпуск, МВт·год", 6), "Джерело даних"], rows
        ),
        Sheet("Відомості", ["Дані комерційного обліку ДП РЗ", "Значення"], facts),
    ]
    split = []
    for station in sorted(stations.values(), key=lambda station: station["name"]):
        output = unpack(station["output"])
        for block, days in sorted(station["generation"].items()):
            split += [
                (station["name"], block, *at, output[at], made) for at, made in sorted(unpack(days).items())
            ]
    if split:
        headings = ["Станція", "Генеруюча одиниця", "За добу", "За годину"]
        figures = [Heading("Станція відпустила, МВт·год", 6), Heading("Вироблено блоком, МВт·год", 6)]
        sheets.append(Sheet("Розподіл між блоками", [*headings, *figures], split))
    return to_xlsx(*sheets)
