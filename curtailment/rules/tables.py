"""The columns of the dispatch log and of a producer's metering. docs/formats/curtailment.md describes them."""

from collections.abc import Mapping
from dataclasses import replace

from core.tables import (
    Column,
    Layout,
    Number,
    Scaled,
    parse_flag,
    parse_instant,
    parse_text,
    unit_column,
)
from core.tables.dates import parse_wall_time

KW_UNITS, _KWH = ("кВт", "kW"), ("кВт·год", "kWh", "кВтгод", "кВт·г", "кВт·ч")
_KYIV = ("Київ", "Kyiv", "Kyiv time", "київський час", "за київським часом")

parse_kw = Scaled(3, Number(maximum=10_000_000, units=KW_UNITS))
"""Gives watts."""


_START = Column(
    "starts_at",
    parse_instant,
    ("Початок", "Початок періоду", "Час початку", "Start", "Start time", "Period start"),
    _KYIV,
    fallback_headers=("Дата і час", "Час", "Date and time", "Time"),
)
_END = Column("ends_at", parse_instant, ("Кінець", "Закінчення", "Час закінчення", "End", "End time"), _KYIV)
_GIVEN = Column("given_at", parse_instant, ("Час видачі", "Видано", "Given"), _KYIV)
_LIMIT = Column("limit_kw", parse_kw, ("Обмеження", "Уставка", "Limit"), KW_UNITS)
_FORCE_MAJEURE = Column("force_majeure", parse_flag, ("Форс-мажор", "Непереборна сила"))
_ENERGY = Column(
    "energy_kwh",
    Scaled(3, Number(minimum=-10_000_000, maximum=10_000_000, units=_KWH)),
    ("Відпуск", "Відпуск електроенергії", "Energy", "Output"),
    _KWH,
)
_REFERENCE = Column("reference", parse_text, ("Еталон", "Інвертор", "Inverter", "Turbine"))
_CURTAILED = Column("curtailed", parse_flag, ("Еталон обмежено", "Обмежено"))


def log_layout(names: Mapping[str, str]) -> Layout:
    """`names` has each unit's by its code."""
    more = (each.optional().or_empty() for each in (_FORCE_MAJEURE, _GIVEN))
    return Layout((unit_column(names, names=names), _START, _END, _LIMIT, *more))


def metering_layout(names: Mapping[str, str]) -> Layout:
    """A producer with one unit needn't name it."""
    unit, more = (
        unit_column(names, names=names),
        (each.optional().or_empty() for each in (_REFERENCE, _CURTAILED)),
    )
    start = replace(_START, parse=parse_wall_time)
    return Layout((unit.optional() if len(names) == 1 else unit, start, _ENERGY.or_empty(), *more))
