"""From a file or pasted cells to a table of parsed values, or to a list of all that is wrong with it."""

from datetime import date
from functools import partial

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.tables.faults import Unreadable, unreadable
from core.tables.files.delimited import HEAD_ROWS
from core.tables.files.grid import Grid
from core.tables.files.source import Source
from core.tables.layout.choices import NO_CHOICES, Choices, fingerprint
from core.tables.layout.columns import UNIT, Layout
from core.tables.layout.headers import locate_header
from core.tables.layout.placing import Header
from core.tables.layout.sheets import for_reading, read_sheet
from core.tables.layout.sketch import Sketch, sketch_of
from core.tables.limits import UPLOAD_LIMITS, Limits
from core.tables.table import Table, joined

Headed = list[tuple[Grid, Header]]


def read_table(
    source: bytes | str | Source,
    layout: Layout,
    *,
    day: date | None = None,
    limits: Limits = UPLOAD_LIMITS,
    choices: Choices = NO_CHOICES,
) -> Table:
    """Read a file's bytes or pasted text. `day` is the date of a table that has no date column."""
    opened = source if isinstance(source, Source) else Source(source, limits=limits)
    score = partial(_rank, layout=for_reading(layout, day))
    if opened.is_large:
        try:
            _read(opened.sheets(score, first_rows_only=True), layout, choices, day)
        except BadInput as refusal:
            if refusal.is_final if isinstance(refusal, Unreadable) else refusal.code != "empty_table":
                raise
    return _read(opened.sheets(score), layout, choices, day)


def sketch(source: Source, layout: Layout, choices: Choices = NO_CHOICES) -> Sketch:
    layout = for_reading(layout, None)
    return sketch_of(source.sheets(partial(_rank, layout=layout), first_rows_only=True), layout, choices)


def fingerprints(source: Source, layout: Layout) -> set[str]:
    """Of every row that may be a header."""
    grids = source.sheets(partial(_rank, layout=for_reading(layout, None)), first_rows_only=True)
    return {
        fingerprint(grid, row) for grid in grids if not grid.hidden for row in grid.filled_rows(HEAD_ROWS)
    }


def _rank(head: Grid, layout: Layout) -> tuple[bool, int]:
    # One known word doesn't outweigh a separator that gives more columns.
    header = locate_header(head, layout) if head.ids.shape[1] > 1 else None
    return header.rank if header and header.found > 1 else (False, 0)


def _read(grids: list[Grid], asked: Layout, choices: Choices, day: date | None) -> Table:
    layout = for_reading(asked, day)
    needs_unit = UNIT.name in asked and asked[UNIT.name].required
    headed = _headed(grids, asked, layout, choices)
    if needs_unit:
        headed = [(grid, header) for grid, header in headed if UNIT.name in header.blocks[0]] or headed
    if len(headed) > 1 and UNIT.name not in layout:
        raise _several_sheets(headed)
    tables = [read_sheet(grid, header, layout, choices, day=day) for grid, header in headed]
    if len(tables) > 1:
        units = [unit for table in tables for unit in set(table.values[UNIT.name].parsed)]
        if None in units or len(set(units)) < len(units):
            raise _several_sheets(headed)
    table = joined(tables)
    if (
        needs_unit
        and not any(UNIT.name in at for at in table.positions)
        and None in table.values[UNIT.name].parsed
    ):
        message = _("The column “%s” is missing.") % UNIT.label
        raise unreadable([table.grid.fault("missing_column", message, max(headed[0][1].row, 0))])
    skipped = (grid for grid in grids if not any(grid is each.grid for each in tables))
    table.notes += [grid.fault("sheet_skipped", _("This sheet was not read.")) for grid in skipped]
    return table


def _headed(grids: list[Grid], asked: Layout, layout: Layout, choices: Choices) -> Headed:
    """Every sheet that holds the table, or else the one that comes nearest."""
    allowed = [grid for grid in grids if not grid.hidden and choices.sheet in ("", grid.sheet)]
    headed = [(grid, header) for grid in allowed if (header := locate_header(grid, layout, choices))]
    if not headed:
        message = _("No header was found. The table needs a row that names its columns: %s.")
        needed = ", ".join(
            c.label for c in asked.columns if layout[c.name].required or (c.name == UNIT.name and c.required)
        )
        raise unreadable([grids[0].fault("no_header", message % needed)], is_final=True)
    full = [
        (grid, header)
        for grid, header in headed
        if header.is_complete and grid.ids[header.last_row + 1 :].any()
    ]
    return full or [max(headed, key=lambda pair: pair[1].rank)]


def _several_sheets(headed: Headed) -> BadInput:
    message = _("More than one sheet holds such a table. Keep one, or put all the rows on one sheet.")
    return unreadable(grid.fault("several_sheets", message, max(header.row, 0)) for grid, header in headed)
