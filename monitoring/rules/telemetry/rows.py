"""A run of a file's rows as numbers. Runs don't depend on each other, so they can be parsed side by side."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from core.rules.refusals import Fault
from core.tables import DATE
from core.tables.cells import Cell, Habits
from monitoring.rules.samples import MISSING, Integers
from monitoring.rules.telemetry import times
from monitoring.rules.telemetry.cells import BadCells, Cells, RawColumn
from monitoring.rules.telemetry.figures import figures
from monitoring.rules.telemetry.header import FIGURES, FREQUENCY, TIME, Columns

_FREQUENCY = re.compile(r"[45]\d([.,])\d+", re.ASCII)


@dataclass(frozen=True)
class Rows:
    length: int
    """How many of the file's rows the run took, with those that hold no sample."""
    offsets: Integers | range
    """Each sample's row. Rows count from 0 at the run's start, in `faults` too."""
    times: times.Times
    figures: list[Integers]
    faults: list[Fault]

    @classmethod
    def without_samples(cls, length: int, faults: list[Fault]) -> "Rows":
        return cls(length, range(0), times.Times(np.zeros(0, dtype=np.int64), False), [], faults)


class RowSource(NamedTuple):
    columns: Columns
    runs: Iterator[Rows]


def parse_rows(
    raw: Mapping[str, RawColumn],
    columns: Columns,
    offsets: Integers | range,
    *,
    length: int,
    separator: str | None = None,
) -> Rows:
    if not len(offsets):
        return Rows.without_samples(length, [])
    faults: list[Fault] = []

    def read(name: str, parse: Callable[[RawColumn], Any]) -> Any:
        try:
            return parse(raw[name])
        except BadCells as bad:
            faults.extend(columns.fault(why.code, why.message, offsets[at], name) for at, why in bad.refusals)

    habits = cache(lambda: Habits(_telling_cells(raw), separator=separator))
    values = [
        read(column.name, partial(figures, column=column, habits=habits))
        if column.name in raw
        else np.full(len(offsets), MISSING)
        for column in FIGURES
    ]
    midnights = read(DATE.name, times.days) if DATE.name in raw else None
    moments = read(TIME.name, times.clocks if DATE.name in raw else times.stamps)
    if faults:
        return Rows.without_samples(length, faults)
    if midnights is not None:
        moments = moments._replace(nanoseconds=moments.nanoseconds + midnights)
    return Rows(length, offsets, moments._replace(is_wall=False) if columns.is_utc else moments, values, [])


def _telling_cells(raw: Mapping[str, RawColumn]) -> Iterator[Cell]:
    """Nobody's grid runs at fifty thousand hertz, so the mark in 50,012 is the decimal one."""
    cells = {column.name: Cells.of(raw[column.name]).distinct for column in FIGURES if column.name in raw}
    matches = (_FREQUENCY.fullmatch(cell) for cell in cells.get(FREQUENCY.name, ()) if isinstance(cell, str))
    yield from {f"0{match[1]}5" for match in matches if match}
    yield from chain.from_iterable(cells.values())
