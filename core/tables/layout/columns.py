"""What a caller expects of a table, and the columns that many tables share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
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
    is_additive: bool = False
    """Its figures for the parts of an hour add up to the hour's, as energy does and power doesn't."""
    other_units: tuple[str, ...] = ()
    """Refused even in a title, where megawatts and hryvnias are otherwise passed over."""
    other_meanings: tuple[str, ...] = ()
    """Words in a matrix's title that put in doubt whether its cells are this column's."""

    @property
    def label(self) -> str:
        return self.headers[0] if self.headers and is_ukrainian() else self.name

    @property
    def heading(self) -> str:
        """With its unit, which an English one has in its name."""
        return self.label + (f", {self.units[0]}" if self.is_figure and self.units and is_ukrainian() else "")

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
    period: tuple[date, date] | None = None
    """The first and last day that the table is for, within one month. Its days may then be bare numbers."""

    @property
    def is_additive(self) -> bool:
        figures = [column.is_additive for column in self.columns if column.is_figure]
        return bool(figures) and all(figures)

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
START_WORDS = ("з", "від", "початок", "початку", "from", "start", "starting", "beginning")
END_WORDS = ("до", "по", "кінець", "кінця", "закінчення", "to", "end", "ending")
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
    (
        *_KYIV_TIME,
        "год",
        "h",
        "№",
        "доби",
        "1-24",
        "1-25",
        "0-23",
        "періоду",
        "інтервалу",
        *START_WORDS,
        *END_WORDS,
    ),
    fallback_headers=(
        "Год",
        "Період",
        "Час",
        "Інтервал",
        "Period",
        "Time",
        "Interval",
        "З",
        "Від",
        "Початок",
        "Кінець",
        "From",
        "Start",
        "End",
    ),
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
    ("Одиниця", "Код одиниці", "Одиниця надання", "Генеруюча одиниця", "Назва одиниці", "Unit code"),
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
    "energy_mwh",
    parse_energy,
    (
        "Відпуск",
        "Відпуск електроенергії",
        "Energy",
        "Output",
        "Відпуск в мережу",
        "Відпуск у мережу",
        "Віддача",
    ),
    MWH_UNITS,
    is_additive=True,
    other_meanings=(
        *(
            "споживання",
            "власні потреби",
            "власних потреб",
            "прийом",
            "відбір",
            "виробництво",
            "виробіток",
            "генерація",
        ),
        *(
            "реактивна",
            "реактивної",
            "consumption",
            "auxiliary",
            "intake",
            "import",
            "generation",
            "reactive",
        ),
    ),
)


def unit_column(codes: Iterable[str], *, names: Mapping[str, str] | None = None) -> Column:
    """The unit column, whose every cell must be one of these codes or, by code, one of these names."""
    return replace(UNIT, parse=Codes(codes, names=names))
