"""What a caller expects of a table, and the columns that many tables share."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from core.rules.i18n import is_ukrainian
from core.tables.cells import Parser
from core.tables.dates import parse_date, parse_instant
from core.tables.hours import parse_hour_label
from core.tables.numbers import Number, Scaled
from core.tables.texts import Codes, parse_text


@dataclass(frozen=True)
class Column:
    name: str
    """The clean header, and the key of the column's values."""
    parse: Parser
    headers: tuple[str, ...] = ()
    """Other headers, the usual Ukrainian one first. Case and punctuation don't matter."""
    units: tuple[str, ...] = ()
    """What may follow the header. Anything else there is refused."""
    fallback_headers: tuple[str, ...] = ()
    """Vaguer headers, which count only when no column has a proper one."""
    required: bool = True
    may_be_empty: bool = False

    @property
    def label(self) -> str:
        return self.headers[0] if self.headers and is_ukrainian() else self.name

    @property
    def is_figure(self) -> bool:
        return isinstance(self.parse, Number | Scaled)

    def optional(self) -> Self:
        """The table may lack this column; its values are then None."""
        return replace(self, required=False)

    def or_empty(self) -> Self:
        """A cell may be empty; its value is then None."""
        return replace(self, may_be_empty=True)


@dataclass(frozen=True)
class Layout:
    columns: tuple[Column, ...]
    unique: tuple[str, ...] = ()
    """Columns whose values no two rows may share, such as date and hour."""
    repeated: tuple[str, ...] = ()
    """Columns that may come in numbered sets: Price 1, Volume 1, Price 2, Volume 2."""
    informative: tuple[str, ...] = ()
    """Headers that are passed over without a note, such as a template's hints."""

    def __getitem__(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def __contains__(self, name: str) -> bool:
        return any(column.name == name for column in self.columns)


MW_UNITS = ("МВт", "MW")
MWH_UNITS = ("МВт·год", "MWh", "МВтгод", "МВт·г", "МВт·ч", "MW·h")
PRICE_UNITS = (
    *(
        f"{money}{per}"
        for money in ("грн", "UAH", "₴")
        for per in ("", *(f"/{u}" for u in MW_UNITS + MWH_UNITS))
    ),
    *("грн за МВт", "UAH per MW", "UAH per MWh", "за МВт", "per MW"),
    *("без ПДВ", "without VAT", "excl. VAT", "excluding VAT"),
)
_KYIV_TIME = ("Київ", "Kyiv", "Kyiv time", "київський час", "за київським часом")

parse_price = Scaled(2, Number(maximum=10_000_000, units=PRICE_UNITS))
parse_mw = Scaled(0, Number(maximum=1_000_000, units=MW_UNITS))
parse_energy = Scaled(6, Number(minimum=-100_000, maximum=100_000, units=MWH_UNITS))
parse_decimal = Number()

DATE = Column(
    "date",
    parse_date,
    ("Дата", "Доба", "Торгова доба", "Дата постачання", "Delivery date", "Delivery day", "Trading day"),
    (*_KYIV_TIME, "дд.мм.рррр", "dd.mm.yyyy", "yyyy-mm-dd"),
    fallback_headers=("День", "Day", "Дати", "Dates"),
)
HOUR = Column(
    "hour",
    parse_hour_label,
    ("Година", "Години", "Розрахунковий період", "Торгова година", "Номер години", "Trading hour", "Hours"),
    (*_KYIV_TIME, "год", "h", "№", "доби", "1-24", "1-25", "ending"),
    fallback_headers=("Год", "Період", "Час", "Інтервал", "Period", "Time", "Interval"),
)
SUBMITTED_AT = Column(
    "submitted_at",
    parse_instant,
    (
        "Час подання",
        "Час подачі",
        "Дата і час подання",
        "Дата подання",
        "Подано",
        "Submitted",
        "Submission time",
    ),
    _KYIV_TIME,
)
PROVIDER = Column("provider", parse_text, ("Постачальник", "ПДП"), ("ДП", "назва", "name"))
UNIT = Column(
    "unit",
    parse_text,
    ("Одиниця", "Код одиниці", "Одиниця надання", "Unit code"),
    ("ДП", "ДП РЗ", "код", "code"),
    fallback_headers=("Блок", "Енергоблок", "Block"),
)
PRICE = Column("price", parse_price, ("Ціна", "Ціна пропозиції", "Ціна ДП РЗ", "Offer price"), PRICE_UNITS)
VOLUME_MW = Column(
    "volume_mw",
    parse_mw,
    ("Обсяг", "Volume", "Обсяг пропозиції", "Обсяг ДП РЗ", "Об'єм", "Quantity"),
    MW_UNITS,
    fallback_headers=("Потужність",),
)
ENERGY_MWH = Column(
    "energy_mwh", parse_energy, ("Відпуск", "Відпуск електроенергії", "Energy", "Output"), MWH_UNITS
)


def unit_column(codes: Iterable[str]) -> Column:
    """The unit column, whose every cell must be one of these codes."""
    return replace(UNIT, parse=Codes(codes))
