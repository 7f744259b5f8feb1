"""Which rows under a header hold data, and the cells of each record. Every other row is accounted for."""

from functools import partial
from itertools import count

import numpy as np
from numpy.typing import NDArray

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables.cells import Cell, accepts, plain
from core.tables.faults import FEW, and_others
from core.tables.files.grid import EMPTY, Grid, Indices
from core.tables.layout.columns import DATE, HOUR, Layout
from core.tables.layout.filling import fill_down
from core.tables.layout.hidden import hidden_notes
from core.tables.layout.placing import Header
from core.tables.layout.remarks import has_figure, is_footnote, is_ruled_line, is_total_row
from core.tables.limits import MAX_FAULTS
from core.tables.table import Table

_MOST_FOOTNOTES = 200


def is_dash(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) == 1 and plain(cell) == "-"


class Records:
    def __init__(self, grid: Grid, header: Header, layout: Layout) -> None:
        self.grid, self.header, self.layout = grid, header, layout
        self.faults: list[Fault] = []
        self.notes = list(header.notes)
        self.first = header.blocks[0]
        self.headings = header.cells or grid.row(header.row)
        self.remarks: list[int] = []
        """The rows of words that were passed over, and that may say something of the table."""

    def gather(self) -> tuple[Table, dict[str, Indices]]:
        """The table without its values, and each present column's cells."""
        rows = self._data_rows()
        self._check_above()
        self._check_overflow(rows)
        self._fill_merged(rows)
        for name, row in fill_down(self.grid, self.header, self.layout, rows):
            message = _("An empty “%s” was read as the one above it.") % self.layout[name].label
            self.notes.append(self.grid.fault("filled_down", message, row, self.first[name]))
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
        self.notes += hidden_notes(
            self.grid, table.rows[np.diff(table.rows, prepend=-1) > 0], self.header.read
        )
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
        keys = [
            self.layout[name]
            for name in (HOUR.name, DATE.name)
            if name in self.first and name != self.header.across
        ]
        positions = [self.first[key.name] for key in keys]
        lacks = [~self.grid.where(ids[:, self.first[key.name]], partial(accepts, key.parse)) for key in keys]
        unread = self.headings.keys() - self.header.read
        figures = {
            at for block in self.header.blocks for name, at in block.items() if self.layout[name].is_figure
        }
        is_sure = ~lacks[0] if keys else self._looks_like_data(figures)
        last_sure = int(np.flatnonzero(is_data & is_sure).max(initial=self.header.last_row + 1))
        if is_data[last_sure + 1 :].sum() > _MOST_FOOTNOTES:
            last_sure = len(ids)
        is_below = partial(is_footnote, figures={*figures, *positions[:1]}, date_at=self.first.get(DATE.name))
        bad_rows = count(1)
        for row in np.flatnonzero(is_data & np.any(lacks, axis=0) if keys else is_data).tolist():
            cells = self.grid.row(row)
            if is_total_row(cells, positions):
                message = _("This total was not read.")
            elif not self.header.across and np.array_equal(ids[row], ids[self.header.row]):
                message = _("This repeated header was not read.")
            elif (
                cells.keys() <= unread
                or is_ruled_line(cells)
                or (row > last_sure and is_below(cells, stands_apart=not is_data[row - 1]))
            ):
                message = _("This row holds no figures and was not read.")
                self.remarks = [*self.remarks[-_MOST_FOOTNOTES:], row]
            else:
                if keys and lacks[0][row] and next(bad_rows) > MAX_FAULTS:
                    break
                continue
            is_data[row] = False
            if len(self.notes) < MAX_FAULTS:
                self.notes.append(self.grid.fault("row_skipped", message, row))
        return np.flatnonzero(is_data)

    def _looks_like_data(self, figures: set[int]) -> NDArray[np.bool_]:
        """With no hour or day to go by: a figure, or a code or date and one more cell that a row must have."""
        ids = self.grid.ids
        needed = ids[:, [at for name, at in self.first.items() if self.layout[name].required]]
        is_listed = ((needed != EMPTY).sum(axis=1) > 1) & self.grid.where(needed, has_figure).any(axis=1)
        return np.asarray(is_listed | self.grid.where(ids[:, sorted(figures)], has_figure).any(axis=1))

    def _check_above(self) -> None:
        """Sorting a sheet can leave its header in the middle."""
        parsers = [(self.layout[name], at) for name, at in self.first.items() if name != self.header.across]
        telling = [
            (column, at) for column, at in parsers if column.is_figure or column.name in ("date", "hour")
        ]
        for row in np.flatnonzero(self.grid.ids[: max(self.header.row, 0)].any(axis=1)).tolist():
            cells = self.grid.row(row)
            if sum(at in cells and accepts(column.parse, cells[at]) for column, at in telling) >= 2:
                self.faults.append(
                    self.grid.fault("above_header", _("This row of data is above the header."), row)
                )

    def _check_overflow(self, rows: Indices) -> None:
        last = max(self.headings)
        beyond = self.grid.ids[rows, last + 1 :] != EMPTY
        overflows = np.asarray(beyond.any(axis=1))
        message = _("This cell has no header. Give its column one, or remove it.")
        if self.grid.separator == ",":
            message = _("The row has more cells than the header. Put numbers with a decimal comma in quotes.")
            firm = [at for name, at in self.first.items() if not self.layout[name].may_be_empty]
            if (
                last not in firm and self.header.row >= 0
            ):  # a cell pushed into an empty last column would go unseen
                overflows |= self.grid.widths[rows] > self.grid.widths[self.header.row]
        found = np.flatnonzero(overflows).tolist()
        faults = [
            self.grid.fault(
                "extra_cell",
                message,
                rows[index],
                last + 1 + int(beyond[index].argmax()) if beyond.size else last,
            )
            for index in (found if len(found) <= FEW else [found[0], found[-1]])
        ]
        self.faults += (
            faults if len(found) <= FEW else [and_others(faults[0], others=len(found) - 1, last=faults[1])]
        )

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
