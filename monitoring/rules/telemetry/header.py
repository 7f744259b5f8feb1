"""Where telemetry's columns stand. Headers are found and understood as in any other table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables import DATE, HOUR, MW_UNITS, Column, Layout, Number, parse_instant, unreadable
from core.tables.cells import Cell
from core.tables.files.grid import Grid, column_letters
from core.tables.layout.captions import titles_of, zone_faults
from core.tables.layout.headers import find_header
from core.tables.layout.wording import is_total
from core.tables.texts import words

# Wide, so that a wrong unit or a fault's code is read, and can then be named for what it is.
_LARGEST = 10**40
_HZ_UNITS = ("Гц", "Hz")

TIME = Column(
    "time",
    parse_instant,
    ("Час", "Дата і час", "Дата й час", "Дата та час", "Дата/час", "Мітка часу", "Timestamp", "Datetime", "Date/time", "Date and time"),
    (*DATE.units, "UTC", "гг:хх:сс", "hh:mm:ss"),
)  # fmt: skip
FREQUENCY = Column(
    "frequency_hz",
    Number(minimum=-_LARGEST, maximum=_LARGEST, units=_HZ_UNITS),
    ("Частота", "Frequency", "Частота мережі", "Grid frequency"),
    _HZ_UNITS,
)
_parse_mw = Number(minimum=-_LARGEST, maximum=_LARGEST, units=MW_UNITS)
POWER = Column(
    "power_mw",
    _parse_mw,
    ("Потужність", "Power", "Активна потужність", "Фактична потужність", "Active power"),
    MW_UNITS,
)
SETPOINT = Column(
    "setpoint_mw",
    _parse_mw,
    ("Уставка", "Setpoint", "Set point", "Уставка потужності", "Уставка активної потужності"),
    MW_UNITS,
)
FIGURES = (FREQUENCY, POWER, SETPOINT)

TELEMETRY = Layout((DATE.optional(), TIME.optional(), *FIGURES))
POWER_RECORD = Layout((DATE.optional(), TIME.optional(), FREQUENCY.optional(), POWER, SETPOINT.optional()))
FREQUENCY_RECORD = Layout((DATE.optional(), TIME.optional(), FREQUENCY))


@dataclass(frozen=True, kw_only=True)
class Columns:
    positions: dict[str, int]
    """`date` is there only beside `time`."""
    top_rows: int
    """How many come before the data."""
    header: list[str]
    width: int
    """The header's cells in the file, with any empty ones at its end."""
    is_utc: bool
    """Whether the header says so of times without an offset."""
    other_zone: list[Fault]
    """Where a title names another zone than Kyiv's. It matters only to times without an offset."""
    notes: list[Fault]
    sheet: str | None = None

    def is_no_sample(self, cells: Sequence[Cell]) -> bool:
        """Whether a row without a time is empty, a total, or the header again, as in files that were joined."""
        if not any(cells):
            return True
        filled = [text for cell in cells if (text := words(cell))]
        return (
            not filled or filled == list(map(words, filter(None, self.header))) or any(map(is_total, cells))
        )

    def fault(self, code: str, message: str, row: int, name: str | None = None) -> Fault:
        column = column_letters(self.positions[name]) if name else None
        return Fault(code=code, message=message, sheet=self.sheet, row=int(row), column=column, field=name)


def rank(head: Grid, layout: Layout) -> tuple[bool, int]:
    header = find_header(head, layout)
    return header.rank if header else (False, 0)


def find_columns(grid: Grid, layout: Layout) -> Columns:
    if (header := find_header(grid, layout)) is None:
        message = _("No header was found. The table needs a row that names its columns: %s.")
        needed = ", ".join(column.label for column in layout.columns if column.name != DATE.name)
        raise unreadable([grid.fault("no_header", message % needed)])
    positions, faults = dict(header.blocks[0]), list(header.faults)
    if TIME.name not in positions and DATE.name in positions:
        positions[TIME.name] = positions.pop(DATE.name)
    if TIME.name not in positions:
        faults.append(grid.fault("missing_column", _("The column “%s” is missing.") % TIME.label, header.row))
    if faults:
        raise unreadable(faults)
    rows = [grid.row(row) for row in range(header.row, header.last_row + 1)]
    is_utc = any(words("UTC") in words(row.get(positions[TIME.name], "")).split() for row in rows)
    cells = [str(rows[0].get(at, "")) for at in range(max(max(row, default=0) for row in rows) + 1)]
    as_hours = replace(header, blocks=[{HOUR.name: positions[TIME.name]}])
    return Columns(
        positions=positions,
        top_rows=header.last_row + 1,
        header=cells,
        width=int(grid.widths[header.row]),
        is_utc=is_utc,
        other_zone=list(zone_faults(grid, as_hours, titles_of(grid, header), days=())),
        notes=header.notes,
        sheet=grid.sheet,
    )
