"""The top of a sheet as far as it is understood, for a person who is to say the rest."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

from core.tables.cells import Cell, shown
from core.tables.files.delimited import HEAD_ROWS
from core.tables.files.grid import Grid
from core.tables.hours import minutes_of
from core.tables.layout.choices import NO_CHOICES, Choices, fingerprint
from core.tables.layout.columns import Layout
from core.tables.layout.headers import locate_header

ROWS_OF_DATA = 5
FEWEST_ROWS = 10
MOST_COLUMNS = 40


@dataclass(frozen=True, kw_only=True)
class Sketch:
    sheet: str
    sheets: list[str]
    rows: dict[int, list[str]]
    fingerprints: dict[int, str]
    header_row: int | None
    """None if no row looks like one."""
    columns: dict[int, str]
    """What its headers alone make of each column."""

    @property
    def width(self) -> int:
        return max(map(len, self.rows.values()))


def sketch_of(grids: list[Grid], layout: Layout, choices: Choices) -> Sketch:
    visible = [grid for grid in grids if not grid.hidden] or grids

    def merit(grid: Grid) -> tuple[bool, bool, tuple[bool, int]]:
        header, is_said = (
            locate_header(grid, layout),
            bool(choices.first_row and locate_header(grid, layout, choices)),
        )
        return grid.sheet == choices.sheet, is_said, header.rank if header else (False, 0)

    grid = max(visible, key=merit)
    filled = grid.filled_rows(HEAD_ROWS)
    fingerprints = {row: fingerprint(grid, row) for row in filled}
    said = next((row for row in filled if fingerprints[row] == choices.first_row), None)
    header = locate_header(grid, layout, NO_CHOICES if said is None else Choices(first_row=choices.first_row))
    row = said if said is not None else header.row if header and header.found > 1 else _wordiest(grid, filled)
    last = filled.index(row) + 1 if row in filled else 0
    width = min(grid.ids.shape[1], MOST_COLUMNS)
    return Sketch(
        sheet=grid.sheet or "",
        sheets=[each.sheet for each in visible if each.sheet],
        rows={
            at: [_text(grid.cells[i]) for i in grid.ids[at, :width]]
            for at in filled[: max(last + ROWS_OF_DATA, FEWEST_ROWS)]
        },
        fingerprints=fingerprints,
        header_row=row,
        columns={at: name for block in header.blocks for name, at in block.items()}
        if header and header.row == row
        else {},
    )


def _wordiest(grid: Grid, rows: list[int]) -> int | None:
    def count(row: int) -> int:
        return sum(isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in grid.row(row).values())

    best = max(rows, key=count)
    return best if count(best) > max(count(rows[-1]), 1) else None


def _text(cell: Cell) -> str:
    if isinstance(cell, time | timedelta) and (minutes := minutes_of(cell)) is not None:
        return f"{minutes // 60:02d}:{minutes % 60:02d}"
    return shown(cell.date() if isinstance(cell, datetime) and cell.time() == time() else cell)
