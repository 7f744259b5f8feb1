"""Ukrenergo's table of imbalance prices, made into one that `read_table` takes.

Its date and hour columns have no header, a row under the header names the trading zone, and each date stands once.
Every cell keeps its row and column, so a fault names the place in the original.
"""

import csv
import io

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.tables import DATE, HOUR, Limits
from core.tables.cells import plain
from core.tables.files.grid import Grid
from core.tables.files.source import Source
from core.tables.texts import words

_TOP_ROWS = 20
_ZONE = (words("ОЕС України"), words("IPS of Ukraine"))


def with_headers(content: bytes, limits: Limits) -> str | None:
    """As delimited text, or None for a table in any other layout."""
    grids = Source(content, limits=limits).sheets(_rank)
    found = [(grid, place) for grid in grids if not grid.hidden and (place := _first_header(grid))]
    if len(found) > 1:
        raise BadInput(
            "several_sheets",
            _("More than one sheet holds such a table. Keep one, or put all the rows on one sheet."),
        )
    return _rewritten(found[0][0], *found[0][1]) if found else None


def _rank(head: Grid) -> tuple[bool, int]:
    return _first_header(head) is not None, 0


def _first_header(grid: Grid) -> tuple[int, int] | None:
    """The row and column of the header of IMSP, if nothing heads the two columns before it."""
    for row in range(min(len(grid.ids), _TOP_ROWS)):
        cells = grid.row(row)
        if len(cells) > 1 and min(cells) >= 2 and "IMSP" in plain(cells[min(cells)]).upper():
            return row, min(cells)
    return None


def _rewritten(grid: Grid, header_row: int, first_price: int) -> str:
    rows = [[plain(grid.cells[i]) for i in ids] for ids in grid.ids.tolist()]
    at_date, at_hour, day = first_price - 2, first_price - 1, ""
    rows[header_row][at_date], rows[header_row][at_hour] = DATE.name, HOUR.name
    for row in rows[header_row + 1 :]:
        if not day and not row[at_hour] and words(row[first_price]).startswith(_ZONE):
            row.clear()
        elif row[at_hour]:
            day = row[at_date] = row[at_date] or day
    text = io.StringIO()
    csv.writer(text, delimiter=grid.separator or "\t").writerows(rows)
    return text.getvalue()
