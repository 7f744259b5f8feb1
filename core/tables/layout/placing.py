"""Where a header puts the layout's columns: long, wide, or a matrix."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables.cells import Cell, accepts, shown
from core.tables.files.grid import Grid, column_letters
from core.tables.hours import Form
from core.tables.layout.columns import DATE, HOUR, UNIT, Column, Layout
from core.tables.layout.matrix import Across, find_across, stub_of
from core.tables.layout.wording import UNIT_WORD, Match, is_numbered, is_total, match_header, side_named
from core.tables.texts import words


class Caption(NamedTuple):
    """Text about a table: a title, a footnote, a sheet's name."""

    text: Cell
    row: int | None = None
    column: int | None = None


@dataclass
class Header:
    row: int
    last_row: int
    """Units and column numbers may take further rows."""
    blocks: list[dict[str, int]]
    """Where the columns stand for each record that a row gives."""
    across: str | None = None
    """In a matrix, the column whose values stand in the header."""
    found: int = 0
    is_complete: bool = False
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    cells: dict[int, Cell] = field(default_factory=dict)
    """Each column's header, with what stands above or below it."""
    top: int | None = None
    """The row of groups, if there is one."""
    captions: list[Caption] = field(default_factory=list)
    """What the header says of its columns besides naming them."""
    said: set[int] = field(default_factory=set)
    """The columns that a person has named."""

    @property
    def rank(self) -> tuple[bool, int]:
        return self.is_complete, self.found

    @property
    def read(self) -> set[int]:
        return {at for block in self.blocks for at in block.values()}

    def take(self, at: int) -> None:
        """Withdraw the note that a column was not read."""
        self.cells.setdefault(at, "")
        self.notes = [note for note in self.notes if note.column != column_letters(at)]


def wrong_unit(cell: Cell, column: Column) -> str:
    message = _(
        "“%(header)s” names a unit or meaning that isn't expected. The column must be “%(expected)s”."
    )
    expected = ", ".join([column.label, *column.units[:1]]) if column.is_figure else column.label
    return message % {"header": shown(cell), "expected": expected}


class Placing:
    """Some cells, read as if they were the header. `chosen` is what a person says of the columns."""

    def __init__(self, grid: Grid, layout: Layout, header: Header, chosen: Mapping[int, str] = {}) -> None:
        self.grid, self.layout, self.result = grid, layout, header
        self.chosen = {at: name for at, name in chosen.items() if at < grid.ids.shape[1]}
        self.cells, header.said = header.cells, set(self.chosen)
        self.cells |= dict.fromkeys(self.chosen.keys() - self.cells.keys(), "")
        self.matches = self._matches()

    def header(self) -> Header:
        self._take_rows_below()
        across = None if self._has_all_columns() else self._across()
        labels = across.labels if across else []
        placed = self._placed_columns(labels)
        shared = {name: at for (name, _step), at in placed.items() if name not in self.layout.repeated}
        blocks = [
            shared | {name: at for (name, own), at in placed.items() if own == step}
            for step in sorted({step for _name, step in placed} or {1})
        ]
        if across:
            blocks = self._matrix_blocks(blocks[0], across)
        self.result.blocks, self.result.found = blocks, len(placed) + len(labels)
        self._check_required()
        return self.result

    def _matches(self) -> dict[int, Match]:
        informative = set(map(words, self.layout.informative))
        named = {
            at: c for at, c in self.cells.items() if words(c) not in informative and at not in self.chosen
        }
        self.unnamed = self.cells.keys() - named.keys()
        matches = {at: match for at, cell in named.items() if (match := match_header(cell, self.layout))}
        said = {at: name for at, name in self.chosen.items() if name in self.layout}
        for name in set(said.values()):
            said |= {
                at: name for at, each in matches.items() if each.column.name == name in self.layout.repeated
            }
            matches = {at: each for at, each in matches.items() if each.column.name != name}
        steps: Counter[str] = Counter()
        for at, name in sorted(said.items()):
            steps[name] += 1
            matches[at] = Match(
                self.layout[name], steps[name] if name in self.layout.repeated else None, True, False
            )
        return matches

    def _fault(self, code: str, message: str, column: int | None = None) -> None:
        self.result.faults.append(self.grid.fault(code, message, max(self.result.row, 0), column))

    def _has_all_columns(self) -> bool:
        named = {
            match.column.name
            for at, match in self.matches.items()
            if at in self.chosen or not accepts(HOUR.parse, self.cells[at])
        }
        return all(column.name in named for column in self.layout.columns if column.required)

    def _take_rows_below(self) -> None:
        """Join a row of units to the header, and pass over a row that numbers the columns."""
        has_date = any(match.column.name == DATE.name for match in self.matches.values())
        for row in range(self.result.row + 1, min(self.result.row + 3, len(self.grid.ids))):
            below = self.grid.row(row)
            texts = {at: words(cell) for at, cell in below.items()}
            units = {words(unit) for column in self.layout.columns for unit in column.units}
            if any(text in units or UNIT_WORD.search(text) for text in texts.values()) and all(
                text in units or not re.search(r"\d", text) for text in texts.values()
            ):
                for at in below.keys() & self.matches.keys():
                    if self.matches[at].column.is_figure or self.matches[at].column.name in ("date", "hour"):
                        self.cells[at] = f"{self.cells[at]}, {below[at]}"
                self.result.captions += [
                    Caption(below[at], row, at) for at in below.keys() - self.cells.keys()
                ]
                self.matches = self._matches()
            elif not (
                has_date and len(texts) > 2 and [*texts.values()] == [str(n + 1) for n in range(len(texts))]
            ):
                return
            self.result.last_row = row

    def _merit(self, at: int) -> tuple[bool, bool, int]:
        match = self.matches[at]
        side = side_named(self.cells[at]) if match.column.name == HOUR.name else None
        return not match.is_fallback, match.is_understood, [Form.END, Form.START, None].index(side)

    def _placed_columns(self, labels: list[int]) -> dict[tuple[str, int], int]:
        rivals: dict[tuple[str, int], list[int]] = defaultdict(list)
        for at, match in sorted(self.matches.items()):
            if at not in labels:
                rivals[match.column.name, match.step or 1].append(at)
        placed = {}
        for key, positions in rivals.items():
            placed[key] = best = max(positions, key=self._merit)
            for at in positions:
                column = self.matches[at].column
                if not self.matches[at].is_understood and (at == best or is_numbered(self.cells[at])):
                    self._fault("wrong_unit", wrong_unit(self.cells[at], column), at)
                elif at != best and self._merit(at) == self._merit(best):
                    self._fault(
                        "repeated_column", _("There is more than one “%s” column.") % column.label, at
                    )
        for at in sorted(self.cells.keys() - {*placed.values(), *labels, *self.unnamed}):
            self._pass_over(at, labels)
        return placed

    def _pass_over(self, at: int, labels: list[int]) -> None:
        cell = self.cells[at]
        is_label = labels and at > labels[0] and (at < labels[-1] or re.search(r"\d", str(cell)))
        # What stands just before hour 2 is hour 1, mistyped.
        is_label = is_label or (at + 1 in labels[:1] and words(self.cells[at + 1]) == "2")
        if not is_total(cell) and is_label and self.result.across != UNIT.name:
            self._fault("bad_header", _("“%s” is neither a day nor an hour of the matrix.") % shown(cell), at)
        else:
            message = _("The column “%s” was not read.") % shown(cell)
            self.result.notes.append(self.grid.fault("column_skipped", message, self.result.row, at))

    def _across(self) -> Across | None:
        free = {at: cell for at, cell in self.cells.items() if at not in self.chosen}
        across = find_across(free, {match.column.name for match in self.matches.values()}, self.layout)
        if across:
            self.result.across = across.name
            for at, match in list(self.matches.items()):
                # The corner often names both ways, as in “Дата \ Година”.
                is_corner = match.column.name in ("date", "hour") and not match.is_understood
                if match.column.name == across.name or is_corner:
                    del self.matches[at]
        return across

    def _matrix_blocks(self, shared: dict[str, int], across: Across) -> list[dict[str, int]]:
        down = HOUR.name if across.name == DATE.name else DATE.name
        if down not in shared:
            stub = stub_of(self.grid, self.result.last_row, self.cells, across, self.layout[down])
            if stub is not None:
                self.result.take(stub)
                # The corner may name what the matrix holds, as in “Обсяг, МВт”.
                shared = {name: at for name, at in shared.items() if at != stub} | {down: stub}
        held = [c.name for c in self.layout.columns if c.is_figure and c.required and c.name not in shared]
        if len(held) > 1 and down in shared:
            message = _("A matrix holds one figure, and this table needs more. Give the other in a column.")
            self._fault("bad_header", message)
        if not held:
            return [shared]
        return [shared | {across.name: at, held[0]: at} for at in across.labels]

    def _check_required(self) -> None:
        missing = [
            column
            for column in self.layout.columns
            if column.required and any(column.name not in block for block in self.result.blocks)
        ]
        for column in missing:
            self._fault("missing_column", _("The column “%s” is missing.") % column.label)
        self.result.is_complete = not missing
