"""A block's daily gas from form 3-ТЕХ, as a table."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from core.rules import formats
from core.tables import DATE, Column, Layout, Number, read_table

_CUBIC_METRES = ("м³", "м3", "куб. м", "m³", "m3")
_GAS = Column(
    "gas_m3",
    Number(units=_CUBIC_METRES),
    ("Газ", "Обсяг газу", "Витрата газу", "Gas", "Gas volume"),
    _CUBIC_METRES,
    fallback_headers=("Обсяг", "Volume", "Quantity"),
)
_LAYOUT = Layout((DATE, _GAS.or_empty()), unique=("date",))


def read_daily_gas(source: bytes | str) -> dict[date, Decimal]:
    return {day: quantity for day, quantity in read_table(source, _LAYOUT) if quantity is not None}


def daily_gas_text(quantities: Mapping[date, object]) -> str:
    """To fill in, in a form."""
    return "\n".join(
        [f"{DATE.label};{_GAS.label}", *(f"{formats.day(day)};{gas}" for day, gas in quantities.items())]
    )
