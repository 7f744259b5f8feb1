"""The columns of a list of units and of their tariffs. docs/formats/curtailment.md describes them."""

import re
from collections.abc import Mapping
from dataclasses import replace

from core.rules.i18n import _
from core.tables import (
    PRICE_UNITS,
    UNIT,
    BadCell,
    Column,
    Layout,
    Number,
    Scaled,
    parse_date,
    parse_price,
    parse_text,
    unit_column,
)
from core.tables.cells import NO_HABITS, Cell, Habits, shown
from core.tables.texts import folded
from curtailment.rules.tables import KW_UNITS, parse_flag, parse_kw

_TECHNOLOGIES = {
    folded(word): technology
    for technology, words in (("solar", "solar сонячна сонце СЕС"), ("wind", "wind вітрова вітер ВЕС"))
    for word in words.split()
}
_PER_MINUTE = ("кВт/хв", "kW/min", "kW a minute", "kW per min")
_PER_MWH = ("грн/МВт·год", *PRICE_UNITS)
_MINUTES = ("хв", "хвилин", "min", "minutes")


def parse_technology(cell: Cell, habits: Habits = NO_HABITS) -> str:
    if folded(cell) not in _TECHNOLOGIES:
        raise BadCell("unknown_technology", _("“%s” is neither “solar” nor “wind”.") % shown(cell))
    return _TECHNOLOGIES[folded(cell)]


def parse_edrpou(cell: Cell, habits: Habits = NO_HABITS) -> str:
    """A spreadsheet drops its leading zeros."""
    return parse_text(cell).zfill(8)


def parse_names(cell: Cell, habits: Habits = NO_HABITS) -> tuple[str, ...]:
    return tuple(re.split(r"[,;\n]", parse_text(cell)))


_TARIFF = (
    Column("tariff", parse_price, ("Тариф", "Зелений тариф", "Ціна", "Price", "Green tariff"), _PER_MWH),
    Column(
        "first_date",
        parse_date,
        ("Тариф діє з", "Діє з", "In force from", "The tariff applies from"),
        fallback_headers=("Дата", "Date"),
    ),
    Column("is_auction_price", parse_flag, ("Аукціонна ціна", "Auction price")).optional().or_empty(),
)

UNITS_LAYOUT = Layout(
    (
        Column(
            "edrpou",
            parse_edrpou,
            (
                "ЄДРПОУ",
                "Код ЄДРПОУ",
                "EDRPOU code",
                "РНОКПП",
                "ЄДРПОУ/РНОКПП",
                "Код ЄДРПОУ або РНОКПП",
                "EDRPOU code or RNOKPP",
            ),
        ),
        replace(UNIT, headers=("Одиниця", "Код одиниці", "Одиниця відпуску", "Код", "Unit code", "Code")),
        Column("name", parse_text, ("Назва", "Назва одиниці", "Unit name")).optional().or_empty(),
        Column("technology", parse_technology, ("Технологія",)),
        Column("installed_kw", parse_kw, ("Встановлена потужність", "Installed power"), KW_UNITS),
        Column(
            "ramp_kw_per_min",
            Number(units=_PER_MINUTE),
            ("Швидкість зміни навантаження", "Ramp rate"),
            _PER_MINUTE,
        ),
        Column(
            "period_minutes",
            Scaled(0, Number(units=_MINUTES)),
            ("Період обліку", "Metering period"),
            _MINUTES,
        ),
        Column("references", parse_names, ("Еталони", "Еталон", "Reference")).optional().or_empty(),
        *_TARIFF,
    )
)


def tariffs_layout(names: Mapping[str, str]) -> Layout:
    """`names` has each unit's by its code."""
    return Layout((unit_column(names, names=names), *_TARIFF), unique=("unit", "first_date"))
