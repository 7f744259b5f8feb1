"""A workbook with a sheet for each block."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.tables import Layout
from core.tables.cells import Cell
from core.tables.files.grid import Grid
from core.tables.files.source import Source
from monitoring.rules.telemetry.cells import Cells
from monitoring.rules.telemetry.header import TIME, Columns, find_columns, rank
from monitoring.rules.telemetry.limits import WORKBOOK_LIMITS
from monitoring.rules.telemetry.rows import Rows, RowSource, parse_rows


def read_sheets(content: bytes, layout: Layout) -> list[RowSource]:
    """A sheet with two of the headers is taken for a block's, so that one which lacks a column is refused."""
    filled = Source(content, limits=WORKBOOK_LIMITS).sheets(partial(rank, layout=layout))
    if not (shown := [grid for grid in filled if not grid.hidden]):
        raise BadInput("empty_table", _("The table is empty."))
    blocks = [grid for grid in shown if rank(grid, layout)[1] >= 2] or shown[:1]
    found = [find_columns(grid, layout) for grid in blocks]
    skipped = (grid for grid in filled if not any(grid is block for block in blocks))
    found[0].notes.extend(grid.fault("sheet_skipped", _("This sheet was not read.")) for grid in skipped)
    return [RowSource(columns, _runs(grid, columns)) for grid, columns in zip(blocks, found, strict=True)]


def _lacks_time(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell[:1].isdigit()


def _runs(grid: Grid, columns: Columns) -> Iterator[Rows]:
    ids = grid.ids[columns.top_rows :]
    is_sample = np.asarray(ids.any(axis=1))
    for row in np.flatnonzero(
        is_sample & grid.where(ids[:, columns.positions[TIME.name]], _lacks_time)
    ).tolist():
        is_sample[row] = not columns.is_no_sample([*grid.row(columns.top_rows + row).values()])
    raw = {}
    for name, at in columns.positions.items():
        distinct, index = np.unique(ids[is_sample, at], return_inverse=True)
        raw[name] = Cells([grid.cells[i] for i in distinct.tolist()], index)
    yield parse_rows(raw, columns, np.flatnonzero(is_sample), length=len(ids))
