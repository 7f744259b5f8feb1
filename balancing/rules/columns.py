"""The columns of the hourly inputs. docs/formats/balancing.md describes them."""

from dataclasses import dataclass, field

from balancing.rules.completeness import LARGEST_HOUR_MWH
from balancing.rules.series import FIGURES, SOURCE, Input
from core.rules import formats
from core.rules.i18n import _
from core.tables import (
    DATE,
    HOUR,
    MWH_UNITS,
    PRICE_UNITS,
    BadCell,
    Column,
    Layout,
    Number,
    Scaled,
    parse_text,
)
from core.tables.cells import NO_HABITS, Cell, Habits

UNREAD = 2**62
"""A figure from here on stands for a cell that couldn't be read, so that only its own party is refused."""
EMPTY = UNREAD

PARTY = Column(
    "party", parse_text, ("Сторона", "СВБ", "ППБ", "BRP", "BSP"), ("X-код", "X-code", "EIC", "код")
)
_SOURCES = {
    "point": ("ТКО", "Точка обліку", "Точка комерційного обліку", "Metering point"),
    "member": ("Учасник", "Учасник ринку", "Член групи"),
    "unit": ("Одиниця", "Одиниця надання послуг"),
}
_HEADERS = {
    "output_mwh": ("Відпуск", "Output"),
    "consumption_mwh": ("Відбір", "Споживання", "Consumption"),
    "sold_mwh": ("Сальдо продажу", "Net sales"),
    "sold_bilateral_mwh": ("Сальдо РДД", "Net bilateral sales"),
    "imbalance_mwh": ("Небаланс", "Imbalance"),
    "up_mwh": ("Завантаження", "Обсяг завантаження", "Up"),
    "up_price": ("Ціна завантаження",),
    "down_mwh": ("Розвантаження", "Обсяг розвантаження", "Down"),
    "down_price": ("Ціна розвантаження",),
}
_NEVER_NEGATIVE = ("output_mwh", "consumption_mwh", "up_mwh", "down_mwh")
_LARGEST_PRICE = 10_000_000


def source_column(name: str) -> Column:
    return Column(name, parse_text, _SOURCES[name], ("X-код", "Z-код", "W-код", "EIC", "код", "code"))


def is_price(name: str) -> bool:
    return name.endswith("_price")


def bounds(name: str) -> tuple[int, int]:
    """In MWh or UAH."""
    largest = _LARGEST_PRICE if is_price(name) else LARGEST_HOUR_MWH
    return 0 if name in _NEVER_NEGATIVE else -largest, largest


@dataclass(frozen=True)
class Lenient(Scaled):
    """Gives `UNREAD` and its place among the `complaints`, where a plain parser would refuse the table."""

    name: str = ""
    complaints: list[BadCell] = field(default_factory=list, compare=False)

    def __call__(self, cell: Cell, habits: Habits = NO_HABITS) -> int:
        try:
            return self._bounded(super().__call__(cell, habits))
        except BadCell as complaint:
            self.complaints.append(complaint)
            return UNREAD + len(self.complaints) - 1

    def _bounded(self, scaled: int) -> int:
        largest = bounds(self.name)[1]
        if abs(scaled) <= largest * 10**self.places:
            return scaled
        if is_price(self.name):
            raise BadCell("out_of_range", _("This is no price of one MWh."))
        message = _("This is more than %s MWh in an hour. Check that it is not in kWh.")
        raise BadCell("wrong_unit", message % formats.number(largest))


def new_complaints() -> list[BadCell]:
    """The first is that of `EMPTY`."""
    return [BadCell("empty_cell", _("The cell is empty."))]


def figure_column(name: str, complaints: list[BadCell]) -> Column:
    places, units = (2, PRICE_UNITS) if is_price(name) else (6, MWH_UNITS)
    number = Number(minimum=0 if name in _NEVER_NEGATIVE else -(10**12), units=units)
    return Column(name, Lenient(places, number, name, complaints), _HEADERS[name], units).or_empty()


def layout_of(kind: Input, complaints: list[BadCell]) -> Layout:
    figures = (figure_column(name, complaints) for name in FIGURES[kind])
    return Layout((PARTY.optional().or_empty(), source_column(SOURCE[kind]), DATE, HOUR, *figures))
