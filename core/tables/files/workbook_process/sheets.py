"""What every kind of workbook is read into, and how much it may take."""

import re
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

DAMAGED, UNPACKS_TOO_LARGE, SPREADS_TOO_FAR = 3, 4, 5
UNCALCULATED = "#FORMULA!"

Range = tuple[int, int, int, int]

# Text in quotes, an escaped character, a currency, padding, a colour or condition, and a bare sign.
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]|([$€£₴₽%а-яіА-ЯІ])')


@dataclass
class Sheet:
    """The fields after `rows` are those of `Grid`."""

    name: str | None = None
    rows: list[list[Any]] = field(default_factory=list)
    hidden: bool = False
    merged: list[Range] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    shown_units: dict[str, list[tuple[int, int]]] = field(default_factory=dict)

    def show_unit(self, unit: str | None, row: int, column: int) -> None:
        if unit:
            self.shown_units.setdefault(unit, []).append((row, column))


def unit_in(number_format: str) -> str:
    """What a format shows beside a positive number: “€” for `#,##0.00 [$€-1]`."""
    positive = number_format.partition(";")[0]
    text = "".join(map("".join, _FORMAT_PART.findall(positive))).strip(" .-()/:,\N{NO-BREAK SPACE}")
    # A comma after the last digit shows thousands of the value, so the text isn't the value's unit.
    return "" if re.search(r"[0#],(?![0#])", positive) else text


@dataclass
class Budget:
    rows: int
    columns: int
    cells: int
    head_cells: int = 0
    """If not 0, only about so many cells of each sheet are wanted."""

    def check(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > self.columns or rows * columns > self.cells:
            sys.exit(SPREADS_TOO_FAR)

    def spend(self, rows: int, columns: int) -> int:
        """Gives the number of rows to read."""
        self.check(rows, columns)
        self.cells -= rows * columns
        return min(rows, self.head_cells // max(columns, 1) + 100) if self.head_cells else rows


def limit_memory(content_bytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (160 * 2**20 + 24 * content_bytes,) * 2)
