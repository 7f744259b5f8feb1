"""Columns that the fast parsers don't take, read cell by cell as in any other table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from core.tables import BadCell
from core.tables.cells import Cell
from core.tables.limits import MAX_FAULTS
from monitoring.rules.samples import Integers


class BadCells(Exception):
    def __init__(self, refusals: list[tuple[int, BadCell]]) -> None:
        self.refusals = refusals
        """Each with its place in the column."""


@dataclass(frozen=True)
class Cells:
    distinct: Sequence[Cell]
    index: Integers

    @classmethod
    def of(cls, column: "pa.Array | Cells") -> "Cells":
        if isinstance(column, Cells):
            return column
        coded = column.dictionary_encode(null_encoding="encode")
        return cls([_cell(value) for value in coded.dictionary.to_pylist()], coded.indices.to_numpy())

    def parsed(self, parse: Callable[[Cell], Any]) -> np.ndarray:
        values, refusals = [], {}
        for place, cell in enumerate(self.distinct):
            try:
                values.append(parse(cell))
            except BadCell as refusal:
                refusals[place] = refusal
                if len(refusals) > MAX_FAULTS:
                    break
        if refusals:
            rows = np.flatnonzero(np.isin(self.index, list(refusals)))[: MAX_FAULTS + 1].tolist()
            raise BadCells([(row, refusals[self.index[row]]) for row in rows])
        return np.array(values, dtype=np.int64)[self.index]


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    return value if isinstance(value, Cell) and not isinstance(value, str) else str(value).strip()


RawColumn = pa.Array | Cells
