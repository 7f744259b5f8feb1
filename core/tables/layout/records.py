"""Which rows under a header hold data, and the cells of each record. Every other row is accounted for."""

import re
from functools import cached_property, partial
from itertools import count

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables.cells import Cell, accepts, plain
from core.tables.files.grid import EMPTY, Grid, Indices, Mask
from core.tables.layout.columns import DATE, HOUR, Layout
from core.tables.layout.headers import Header, is_total
from core.tables.limits import MAX_FAULTS
from core.tables.table import Table, first_few


def is_dash(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) == 1 and plain(cell) == "-"


def _has_figure(cell: Cell) -> bool:
    return re.search(r"[\d#]", str(cell)) is not None


def _is_total_row(cells: dict[int, Cell], key_positions: list[int]) -> bool:
    """A mistyped hour or day doesn't make a total of a row that has the word in its remarks."""
    keys = [cells.get(at, "") for at in key_positions]
    if keys and not _has_figure(keys[0]):
        return any(map(is_total, cells.values()))
    is_dated = bool(keys) and all(map(_has_figure, keys))
    return any(map(is_total, keys)) or (not is_dated and is_total(next(iter(cells.values()))))


class Records:
    def __init__(self, grid: Grid, header: Header, layout: Layout) -> None:
        self.grid, self.header, self.layout = grid, header, layout
        self.faults: list[Fault] = []
        self.notes = list(header.notes)
        self.first = header.blocks[0]

    def gather(self) -> tuple[Table, dict[str, Indices]]:
        """The table without its values, and each present column's cells."""
        rows = self._data_rows()
        self._check_above()
        self._check_overflow(rows)
        self._fill_merged(rows)
        blocks = self.header.blocks
        cells = {name: self._cells(name, rows) for name in self.first}
        keep = np.ones((len(rows), len(blocks)), dtype=bool)
        if len(blocks) > 1 or self.header.across:
            own = [name for name, at in self.first.items() if self._is_of_block(name, at)]
            keep = np.any([cells[name] != EMPTY for name in own], axis=0)
            if not self.header.across:
                keep[:, 0] |= ~keep.any(axis=1)  # a row without steps still names its unit and hour
        in_rows, in_blocks = np.nonzero(keep)
        table = Table(self.grid, rows[in_rows], in_blocks, blocks, notes=self.notes)
        return table, {name: ids[keep] for name, ids in cells.items()}

    def _is_of_block(self, name: str, at: int) -> bool:
        if self.header.across:
            return name != self.header.across and at == self.first[self.header.across]
        return name in self.layout.repeated

    def _cells(self, name: str, rows: Indices) -> Indices:
        """By row and block."""
        positions = [block.get(name, -1) for block in self.header.blocks]
        from_rows = np.full_like(rows, self.header.row) if name == self.header.across else rows
        ids = self.grid.ids[from_rows[:, None], positions]
        ids[:, np.array(positions) < 0] = EMPTY
        if self.layout[name].is_figure:
            ids[self.grid.where(ids, is_dash)] = EMPTY
        return ids

    def _data_rows(self) -> Indices:
        """Only a row without a proper hour or day can be anything but data."""
        ids = self.grid.ids
        is_data = np.asarray(ids.any(axis=1))
        is_data[: self.header.last_row + 1] = False
        keys = [key for key in (HOUR, DATE) if key.name in self.first and key.name != self.header.across]
        positions = [self.first[key.name] for key in keys]
        lacks = [~self.grid.where(ids[:, self.first[key.name]], partial(accepts, key.parse)) for key in keys]
        read = {at for block in self.header.blocks for at in block.values()}
        unread = self.grid.row(self.header.row).keys() - read
        bad_rows = count(1)
        for row in np.flatnonzero(is_data & np.any(lacks, axis=0) if keys else is_data).tolist():
            cells = self.grid.row(row)
            if _is_total_row(cells, positions):
                message = _("This total was not read.")
            elif not self.header.across and np.array_equal(ids[row], ids[self.header.row]):
                message = _("This repeated header was not read.")
            elif cells.keys() <= unread or self._is_remark(row, is_data):
                message = _("This row holds no figures and was not read.")
            else:
                if keys and lacks[0][row] and next(bad_rows) > MAX_FAULTS:
                    break
                continue
            is_data[row] = False
            if len(self.notes) < MAX_FAULTS:
                self.notes.append(self.grid.fault("row_skipped", message, row))
        return np.flatnonzero(is_data)

    def _is_remark(self, row: int, is_data: Mask) -> bool:
        """A ruled line, or words such as a signature that stand apart below the table."""
        text = " ".join(map(str, self.grid.row(row).values()))
        if _has_figure(text):
            return False
        return not any(map(str.isalpha, text)) or (not is_data[row - 1] and row > self._last_row_with_figures)

    @cached_property
    def _last_row_with_figures(self) -> int:
        rows = np.flatnonzero(self.grid.where(self.grid.ids, _has_figure).any(axis=1))
        return int(rows.max(initial=self.header.last_row + 1))

    def _check_above(self) -> None:
        """Sorting a sheet can leave its header in the middle."""
        parsers = [(self.layout[name], at) for name, at in self.first.items() if name != self.header.across]
        telling = [
            (column, at) for column, at in parsers if column.is_figure or column.name in ("date", "hour")
        ]
        for row in np.flatnonzero(self.grid.ids[: self.header.row].any(axis=1)).tolist():
            cells = self.grid.row(row)
            if sum(at in cells and accepts(column.parse, cells[at]) for column, at in telling) >= 2:
                self.faults.append(
                    self.grid.fault("above_header", _("This row of data is above the header."), row)
                )

    def _check_overflow(self, rows: Indices) -> None:
        last = max(self.grid.row(self.header.row))
        beyond = self.grid.ids[rows, last + 1 :] != EMPTY
        overflows = np.asarray(beyond.any(axis=1))
        message = _("This cell has no header. Give its column one, or remove it.")
        if self.grid.separator == ",":
            message = _("The row has more cells than the header. Put numbers with a decimal comma in quotes.")
            firm = [at for name, at in self.first.items() if not self.layout[name].may_be_empty]
            if last not in firm:  # a cell pushed into an empty last column would go unseen
                overflows |= self.grid.widths[rows] > self.grid.widths[self.header.row]
        for index in first_few(overflows):
            at = last + 1 + int(beyond[index].argmax())
            self.faults.append(self.grid.fault("extra_cell", message, rows[index], at))

    def _fill_merged(self, rows: Indices) -> None:
        """A merged date or unit stands for all its rows. A merged figure may be each row's or their sum."""
        figures = {
            at for block in self.header.blocks for name, at in block.items() if self.layout[name].is_figure
        }
        for top, left, bottom, right in self.grid.merged:
            covered = rows[np.searchsorted(rows, top) : np.searchsorted(rows, bottom, side="right")]
            if not len(covered) or left >= self.grid.ids.shape[1] or self.grid.ids[top, left] == EMPTY:
                continue
            if len(covered) * sum(left <= at <= right for at in figures) > 1:
                message = _("A figure is merged over several cells. Write it in each of them.")
                self.faults.append(self.grid.fault("merged_figure", message, top, left))
            elif top > self.header.last_row:
                self.grid.ids[covered, left] = self.grid.ids[top, left]
