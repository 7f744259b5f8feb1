"""A table once read: parsed values by column, each record knowing where it stood."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.rules.refusals import Fault
from core.tables.faults import first_few, unreadable
from core.tables.files.grid import Grid, Indices, Mask

__all__ = ["Table", "Values", "first_few", "unreadable"]


@dataclass(frozen=True)
class Values:
    """One column: its parsed values, and for each record an index into them."""

    parsed: list[Any]
    index: Indices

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

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(values.as_list() for values in self.values.values()), strict=True)

    def fault(self, record: int, code: str, message: str, column: str | None = None) -> Fault:
        """A fault at a record's row, and at the cell of the named column."""
        position = self.positions[self.blocks[record]].get(column or "")
        return replace(self.grid.fault(code, message, self.rows[record], position), field=column)
