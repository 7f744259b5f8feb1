"""Finding a sheet's header, and in it the layout's columns: long, wide, or a matrix of days and hours."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables.cells import Cell, accepts, shown
from core.tables.files.delimited import HEAD_ROWS
from core.tables.files.grid import Grid, column_letters
from core.tables.layout.columns import DATE, HOUR, Column, Layout
from core.tables.texts import words


def _any_of(phrases: str | tuple[str, ...]) -> str:
    listed = phrases.split() if isinstance(phrases, str) else phrases
    return "|".join(sorted({re.escape(words(phrase)) for phrase in listed}, key=len, reverse=True))


_TOTAL_WORD = _any_of(
    "разом всього усього загалом підсумок сума середнє середня итого итог всего "
    "total totals subtotal sum average"
)
_TOTAL = re.compile(
    rf"(?:{_TOTAL_WORD})(?: (?:{_any_of('за по for of МВт MW MWh грн UAH')})\b.*)?|.* (?:{_TOTAL_WORD})"
)
_ANY_UNIT = _any_of(
    "кВт кВтгод ГВт Вт kW kWh GW GWh МВт MW MWh грн UAH EUR USD євро € $ тис млн коп thousand"
)
_OUR_UNITS = set(words("грн UAH МВт MW MWh").split())
_UNIT_WORD = re.compile(rf"(?<!\S)(?:{_ANY_UNIT})(?!\S)")


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.fullmatch(words(cell)) is not None


class Match(NamedTuple):
    column: Column
    step: int | None
    is_understood: bool
    """False when the header goes on with something other than an accepted unit."""
    is_fallback: bool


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

    @property
    def rank(self) -> tuple[bool, int]:
        return self.is_complete, self.found


@lru_cache(maxsize=256)
def _patterns(headers: tuple[str, ...], units: tuple[str, ...]) -> tuple[re.Pattern[str], re.Pattern[str]]:
    return re.compile(rf"(?:{_any_of(headers)})(?!\S)"), re.compile(
        rf"(?> (?:{_any_of(headers + units)})(?!\S))*"
    )


def _match(cell: Cell, layout: Layout) -> Match | None:
    text, options = words(cell), []
    for column in layout.columns:
        names, tail = _patterns((column.name, *column.headers, *column.fallback_headers), column.units)
        if name := names.match(text):
            rest, step = text[name.end() :], None
            if column.name in layout.repeated and (number := re.search(r" ([1-9][0-9]?)(?!\S)", rest)):
                rest, step = rest[: number.start()] + rest[number.end() :], int(number[1])
            is_fallback = name[0] in map(words, column.fallback_headers)
            match = Match(column, step, tail.fullmatch(rest) is not None, is_fallback)
            if match.is_understood or not is_fallback:
                options.append((match.is_understood, name.end(), match))
    return max(options, key=lambda option: option[:2])[2] if options else None


def find_header(grid: Grid, layout: Layout) -> Header | None:
    """The first of the top rows that fits the layout best."""
    best = None
    for row in np.flatnonzero(grid.ids.any(axis=1))[:HEAD_ROWS].tolist():
        header = _Reading(grid, layout, row).header()
        if header.found and (best is None or header.rank > best.rank):
            best = header
            if header.is_complete and not header.across:
                break
    return best


class _Reading:
    """One row, read as if it were the header."""

    def __init__(self, grid: Grid, layout: Layout, row: int) -> None:
        self.grid, self.layout, self.cells = grid, layout, grid.row(row)
        self.result = Header(row, row, [])
        self.matches = self._matches()

    def header(self) -> Header:
        self._take_rows_below()
        across = None if self._has_all_columns() else self._across()
        labels = across[1] if across else []
        placed = self._placed_columns(labels)
        shared = {name: at for (name, _step), at in placed.items() if name not in self.layout.repeated}
        blocks = [
            shared | {name: at for (name, own), at in placed.items() if own == step}
            for step in sorted({step for _name, step in placed} or {1})
        ]
        if across:
            blocks = self._matrix_blocks(blocks[0], *across)
        self.result.blocks, self.result.found = blocks, len(placed) + len(labels)
        self._check_required()
        if self.result.is_complete:
            self._check_titles()
        return self.result

    def _matches(self) -> dict[int, Match]:
        informative = set(map(words, self.layout.informative))
        named = {at: cell for at, cell in self.cells.items() if words(cell) not in informative}
        self.informative = self.cells.keys() - named.keys()
        return {at: match for at, cell in named.items() if (match := _match(cell, self.layout))}

    def _fault(self, code: str, message: str, column: int | None = None) -> None:
        self.result.faults.append(self.grid.fault(code, message, self.result.row, column))

    def _has_all_columns(self) -> bool:
        named = {match.column.name for match in self.matches.values()}
        return all(column.name in named for column in self.layout.columns if column.required)

    def _take_rows_below(self) -> None:
        """Join a row of units to the header, and pass over a row that numbers the columns."""
        has_date = any(match.column.name == DATE.name for match in self.matches.values())
        for row in range(self.result.row + 1, min(self.result.row + 3, len(self.grid.ids))):
            below = self.grid.row(row)
            texts = {at: words(cell) for at, cell in below.items()}
            units = {words(unit) for column in self.layout.columns for unit in column.units}
            if any(text in units or _UNIT_WORD.search(text) for text in texts.values()) and all(
                text in units or not re.search(r"\d", text) for text in texts.values()
            ):
                for at in below.keys() & self.matches.keys():
                    if self.matches[at].column.is_figure or self.matches[at].column.name in ("date", "hour"):
                        self.cells[at] = f"{self.cells[at]}, {below[at]}"
                self.matches = self._matches()
            elif not (
                has_date and len(texts) > 2 and [*texts.values()] == [str(n + 1) for n in range(len(texts))]
            ):
                return
            self.result.last_row = row

    def _placed_columns(self, labels: list[int]) -> dict[tuple[str, int], int]:
        rivals: dict[tuple[str, int], list[int]] = defaultdict(list)
        for at, match in self.matches.items():
            if at not in labels:
                rivals[match.column.name, match.step or 1].append(at)
        placed = {}
        for key, positions in rivals.items():
            merit = {
                at: (not self.matches[at].is_fallback, self.matches[at].is_understood) for at in positions
            }
            placed[key] = chosen = max(positions, key=merit.__getitem__)
            for at in positions:
                column, is_numbered = self.matches[at].column, re.search(r"\d", str(self.cells[at]))
                if not self.matches[at].is_understood and (at == chosen or is_numbered):
                    self._wrong_unit(self.cells[at], column, self.result.row, at)
                elif at != chosen and merit[at] == merit[chosen]:
                    self._fault(
                        "repeated_column", _("There is more than one “%s” column.") % column.label, at
                    )
        for at in self.cells.keys() - {*placed.values(), *labels, *self.informative}:
            self._pass_over(at, labels)
        return placed

    def _pass_over(self, at: int, labels: list[int]) -> None:
        cell = self.cells[at]
        is_label = labels and at > labels[0] and (at < labels[-1] or re.search(r"\d", str(cell)))
        if not is_total(cell) and is_label:
            self._fault("bad_header", _("“%s” is neither a day nor an hour of the matrix.") % shown(cell), at)
        else:
            message = _("The column “%s” was not read.") % shown(cell)
            self.result.notes.append(self.grid.fault("column_skipped", message, self.result.row, at))

    def _wrong_unit(self, cell: Cell, column: Column, row: int, at: int) -> None:
        message = _(
            "“%(header)s” names a unit or meaning that isn't expected. The column must be “%(expected)s”."
        )
        expected = ", ".join([column.label, *column.units[:1]]) if column.is_figure else column.label
        text = message % {"header": shown(cell), "expected": expected}
        self.result.faults.append(self.grid.fault("wrong_unit", text, row, at))

    def _across(self) -> tuple[Column, list[int]] | None:
        """The hours or days that head a matrix's columns."""
        if DATE.name not in self.layout or HOUR.name not in self.layout:
            return None
        days = [at for at, cell in self.cells.items() if accepts(DATE.parse, cell)]
        hours = [at for at, cell in self.cells.items() if accepts(HOUR.parse, cell)]
        if days and hours:
            return None  # a row of data
        column, labels = (DATE, days) if days else (HOUR, hours)
        if not labels or labels[0] == 0 or 2 * len(labels) < sum(at >= labels[0] for at in self.cells):
            return None
        for at, match in list(self.matches.items()):
            # The corner often names both ways, as in “Дата \ Година”.
            if match.column.name == column.name or (
                match.column.name in ("date", "hour") and not match.is_understood
            ):
                del self.matches[at]
        self.result.across = column.name
        return column, labels

    def _matrix_blocks(
        self, shared: dict[str, int], across: Column, labels: list[int]
    ) -> list[dict[str, int]]:
        down = HOUR if across is DATE else DATE
        first_row = next(
            filter(None, map(self.grid.row, range(self.result.last_row + 1, len(self.grid.ids)))), {}
        )
        if down.name not in shared:
            stubs = [at for at, cell in first_row.items() if at < labels[0] and accepts(down.parse, cell)]
            if len(stubs) == 1:
                corner = column_letters(stubs[0])
                self.result.notes = [note for note in self.result.notes if note.column != corner]
                # The corner may name what the matrix holds, as in “Обсяг, МВт”.
                shared = {name: at for name, at in shared.items() if at != stubs[0]} | {down.name: stubs[0]}
        held = [c.name for c in self.layout.columns if c.is_figure and c.required and c.name not in shared]
        if len(held) > 1 and down.name in shared:
            message = _("A matrix holds one figure, and this table needs more. Give the other in a column.")
            self._fault("bad_header", message)
        if not held:
            return [shared]
        return [shared | {across.name: at, held[0]: at} for at in labels]

    def _check_required(self) -> None:
        missing = [
            column
            for column in self.layout.columns
            if column.required and any(column.name not in block for block in self.result.blocks)
        ]
        for column in missing:
            self._fault("missing_column", _("The column “%s” is missing.") % column.label)
        self.result.is_complete = not missing

    def _check_titles(self) -> None:
        """A title such as “in kW” speaks for the columns that name no unit of their own."""
        figures = [c for c in self.layout.columns if c.is_figure and c.name in self.result.blocks[0]]
        bare = [
            column
            for column in figures
            if not _UNIT_WORD.search(words(self.cells.get(self.result.blocks[0][column.name], "")))
        ]
        accepted = {word for column in figures for unit in column.units for word in words(unit).split()}
        titles = [
            (row, self.grid.row(row)) for row in range(max(self.result.row - HEAD_ROWS, 0), self.result.row)
        ]
        if self.result.across:
            titles.append((self.result.row, self.cells))
        for row, cells in titles if bare else ():
            for at, cell in cells.items():
                # A title may mention hryvnias or megawatts in passing; a matrix's corner doesn't.
                harmless = accepted if row == self.result.row else accepted | _OUR_UNITS
                if set(_UNIT_WORD.findall(words(cell))) - harmless:
                    self._wrong_unit(cell, bare[0], row, at)
