"""A table once read: parsed values by column, each record knowing where it stood."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from core.rules.refusals import Fault
from core.tables.faults import FEW, and_others, first_few, unreadable
from core.tables.files.grid import Grid, Indices, Mask

__all__ = ["Table", "Values", "first_few", "joined", "unreadable"]


@dataclass(frozen=True)
class Values:
    """One column: its parsed values, and for each record an index into them."""

    parsed: list[Any]
    index: Indices

    @classmethod
    def of(cls, values: Iterable[Any]) -> Self:
        known: dict[Any, int] = {}
        index = np.array([known.setdefault(value, len(known)) for value in values], dtype=np.int32)
        return cls(list(known), index)

    def at(self, record: int) -> Any:
        return self.parsed[self.index[record]]

    def as_list(self) -> list[Any]:
        return np.fromiter(self.parsed, object, len(self.parsed))[self.index].tolist()

    def as_numbers(self, number: Callable[[Any], int] = int) -> NDArray[np.int64]:
        return np.array([number(value) for value in self.parsed], dtype=np.int64)[self.index]

    def as_groups(self) -> NDArray[np.int64]:
        """Small numbers that are equal where the values are, however those were spelled."""
        groups: dict[Any, int] = {}
        return self.as_numbers(lambda value: groups.setdefault(value, len(groups)))

    def where(self, test: Callable[[Any], bool]) -> Mask:
        return np.array([test(value) for value in self.parsed], dtype=bool)[self.index]


@dataclass
class Table:
    """Iterating gives a tuple for each record, in the order of the layout's columns."""

    grid: Grid
    rows: Indices
    """Each record's row in the sheet, from 0."""
    blocks: Indices
    """Each record's set of columns: its step in a wide table, or its hour or day in a matrix."""
    positions: list[dict[str, int]]
    """For each block, where its columns stand."""
    values: dict[str, Values] = field(default_factory=dict)
    notes: list[Fault] = field(default_factory=list)
    """What was passed over, or read by a convention. Show them in the preview."""
    questions: list[Fault] = field(default_factory=list)
    """What was read as it is written, but may be meant otherwise. A page asks; the API and commands note it."""
    texts: list[str] = field(default_factory=list)
    """The sheet's name, titles and headers, by which a caller may know a table that isn't the right one."""
    sheets: list[Grid] = field(default_factory=list)
    """For each block, its sheet, if the table has several."""
    doubtful_titles: list[str] = field(default_factory=list)
    """The titles that its questions about the figures' meaning quote."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(values.as_list() for values in self.values.values()), strict=True)

    def fault(self, record: int, code: str, message: str, column: str | None = None) -> Fault:
        """A fault at a record's row, and at the cell of the named column."""
        block = self.blocks[record]
        grid, position = (
            self.sheets[block] if self.sheets else self.grid,
            self.positions[block].get(column or ""),
        )
        return replace(grid.fault(code, message, self.rows[record], position), field=column)

    def faults(self, records: Indices, code: str, message: str, column: str | None = None) -> list[Fault]:
        """The same fault at many records, said once."""
        if len(records) <= FEW:
            return [self.fault(record, code, message, column) for record in records.tolist()]
        first, last = (self.fault(records[at], code, message, column) for at in (0, -1))
        return [and_others(first, others=len(records) - 1, last=last)]

    def asks(self, code: str) -> bool:
        return any(question.code == code for question in self.questions)

    def keep(self, records: Indices) -> None:
        self.rows, self.blocks = self.rows[records], self.blocks[records]
        self.values = {
            name: Values.of(map(each.parsed.__getitem__, each.index[records].tolist()))
            for name, each in self.values.items()
        }


def joined(tables: list[Table]) -> Table:
    """The tables of several sheets as one."""
    if len(tables) == 1:
        return tables[0]
    offsets = np.cumsum([0, *(len(table.positions) for table in tables[:-1])])
    return Table(
        tables[0].grid,
        np.concatenate([table.rows for table in tables]),
        np.concatenate([table.blocks + offset for table, offset in zip(tables, offsets, strict=True)]),
        [block for table in tables for block in table.positions],
        {
            name: Values.of(v for table in tables for v in table.values[name].as_list())
            for name in tables[0].values
        },
        [note for table in tables for note in table.notes],
        [question for table in tables for question in table.questions],
        [text for table in tables for text in table.texts],
        [table.grid for table in tables for _block in table.positions],
        [title for table in tables for title in table.doubtful_titles],
    )
