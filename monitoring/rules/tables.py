"""The columns of allotments, planned power and commands. docs/formats/monitoring.md describes them."""

from collections.abc import Mapping

from core.tables import (
    DATE,
    HOUR,
    MW_UNITS,
    PRICE,
    VOLUME_MW,
    Codes,
    Column,
    Layout,
    Number,
    Scaled,
    parse_instant,
    parse_text,
    unit_column,
)  # fmt: skip
from monitoring.rules.equipment import LARGEST_NOMINAL_MW

parse_power = Scaled(6, Number(minimum=-LARGEST_NOMINAL_MW, maximum=LARGEST_NOMINAL_MW, units=MW_UNITS))
"""Gives watts."""


def _one_of(name: str, headers: tuple[str, ...], **ukrainian: str) -> Column:
    return Column(name, Codes(ukrainian, names=ukrainian), headers)


def _instant(name: str, *headers: str) -> Column:
    return Column(name, parse_instant, headers, DATE.units)


_SERVICE = _one_of("service", ("Послуга", "Вид резерву", "Резерв"), fcr="РПЧ", mfrr="рРВЧ", rr="РЗ")


def allotment_layout(names: Mapping[str, str]) -> Layout:
    """`names` has each unit's by its code."""
    columns = (unit_column(names, names=names), _SERVICE, DATE, HOUR, VOLUME_MW, PRICE)
    return Layout(columns, unique=("unit", "service", "date", "hour"))


def plan_layout(names: Mapping[str, str]) -> Layout:
    planned = Column(
        "planned_mw", parse_power, ("Планова потужність", "План", "Planned power", "Plan"), MW_UNITS
    )
    return Layout((unit_column(names, names=names), DATE, HOUR, planned), unique=("unit", "date", "hour"))


def command_layout(names: Mapping[str, str]) -> Layout:
    columns = (
        unit_column(names, names=names),
        Column("reference", parse_text, ("Номер команди", "Команда", "Command")),
        _SERVICE,
        _one_of("bid", ("Пропозиція", "Вид пропозиції"), direct="пряма", scheduled="запланована"),
        Column("power_mw", parse_power, ("Потужність", "Обсяг", "Power"), MW_UNITS),
        _instant("starts_at", "Початок", "Час початку", "Start"),
        _instant("ends_at", "Кінець", "Час закінчення", "End"),
        _instant("cancelled_at", "Скасовано", "Час скасування", "Cancelled").optional().or_empty(),
    )
    return Layout(columns, unique=("unit", "reference"))
