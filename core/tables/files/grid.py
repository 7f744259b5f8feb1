"""A sheet in memory. Each distinct cell is kept once, so that it is also cleaned and parsed once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count, islice
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault, TooLarge
from core.tables.cells import Cell
from core.tables.limits import MAX_CELL_LENGTH, Limits

Indices = NDArray[np.integer]
Mask = NDArray[np.bool_]

EMPTY = 0
_ROWS_AT_ONCE = 256


@dataclass
class Grid:
    cells: list[Cell]
    ids: Indices
    """By row and column, an index into `cells`. All empty cells are EMPTY."""
    widths: Indices
    """How many cells each row had in the file."""
    sheet: str | None = None
    hidden: bool = False
    separator: str | None = None
    merged: Sequence[tuple[int, int, int, int]] = field(default_factory=list)
    """The top, left, bottom and right of each merged range, inclusive."""
    hidden_rows: Sequence[range] = ()
    hidden_columns: Sequence[range] = ()
    shown_units: Mapping[str, Sequence[tuple[int, int]]] = field(default_factory=dict)
    """What number formats show beside a figure, such as “€”, with the row and column of each such cell."""

    def copy(self) -> Self:
        """Understanding a layout fills cells in, and the same sheet may be understood in another way next."""
        return replace(self, cells=list(self.cells), ids=self.ids.copy())

    def filled_rows(self, most: int | None = None) -> list[int]:
        return np.flatnonzero(self.ids.any(axis=1))[:most].tolist()

    def row(self, row: int) -> dict[int, Cell]:
        """The row's filled cells by column."""
        return {column: self.cells[i] for column, i in enumerate(self.ids[row].tolist()) if i != EMPTY}

    def where(self, ids: Indices, test: Callable[[Cell], object]) -> Mask:
        passes = np.zeros(len(self.cells), dtype=bool)
        present = distinct(ids, len(self.cells))
        passes[present] = [bool(test(self.cells[i])) for i in present.tolist()]
        return passes[ids]

    def fault(self, code: str, message: str, row: int | None = None, column: int | None = None) -> Fault:
        return Fault(
            code=code,
            message=message,
            sheet=self.sheet,
            row=None if row is None else int(row) + 1,
            column=None if column is None else column_letters(int(column)),
        )


def distinct(ids: Indices, size: int) -> Indices:
    """`np.unique` for numbers below `size`, without its sort."""
    seen = np.zeros(size, dtype=bool)
    seen[ids] = True
    return np.flatnonzero(seen)


def column_letters(column: int) -> str:
    before, letter = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def build_grid(
    rows: Iterable[Sequence[Cell]],
    limits: Limits,
    *,
    sheet: str | None = None,
    prepare: Callable[[str], str] = str,
) -> Grid:
    known: dict[Cell, int] = defaultdict(count(EMPTY + 1).__next__, {"": EMPTY})
    flat: list[Indices] = [np.zeros(0, dtype=np.int32)]
    widths: list[int] = []
    width, rows = 1, iter(rows)
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        lengths = list(map(len, chunk))
        widths += lengths
        width = max(width, *lengths)
        limits.check_shape(len(widths), width)
        flat.append(np.fromiter(map(known.__getitem__, chain.from_iterable(chunk)), np.int32, sum(lengths)))
        limits.check_variety(len(known))
    cells, tidy_id = _tidied(known, prepare)
    grid = Grid(cells, np.zeros((len(widths), width), dtype=np.int32), np.array(widths, np.int32), sheet)
    grid.ids[np.arange(width) < grid.widths[:, None]] = tidy_id[np.concatenate(flat)]
    _check_lengths(grid)
    return grid


def _tidied(known: dict[Cell, int], prepare: Callable[[str], str]) -> tuple[list[Cell], Indices]:
    """The cells without their outer spaces, and each raw cell's place among them. Uses `known` up."""
    cells, ids = list(known), np.arange(len(known), dtype=np.int32)
    changed = [
        (index, tidy)
        for index, cell in enumerate(cells)
        if isinstance(cell, str) and (tidy := prepare(cell).strip().strip("\ufeff\u200b")) != cell
    ]
    for index, _tidy in changed:
        del known[cells[index]]
    for index, tidy in changed:
        ids[index] = known.setdefault(tidy, index)
        cells[index] = tidy if ids[index] == index else ""
    known.clear()
    return cells, ids


def _check_lengths(grid: Grid) -> None:
    for index, cell in enumerate(grid.cells):
        if isinstance(cell, str) and len(cell) > MAX_CELL_LENGTH:
            raise cell_too_long(grid.fault("cell_too_long", "", *np.argwhere(grid.ids == index)[0]))


def cell_too_long(place: Fault) -> TooLarge:
    message = _("A cell is longer than the limit of %s characters.") % formats.number(MAX_CELL_LENGTH)
    return TooLarge(place.code, _("The table is too large."), faults=[replace(place, message=message)])
