"""Rows and columns that are read though their author may no longer see them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables.files.grid import Grid, Indices, column_letters

_RUNS_NAMED = 10


def hidden_notes(grid: Grid, rows: Indices, columns: set[int]) -> Iterator[Fault]:
    if hidden := _among(rows, grid.hidden_rows, len(grid.ids)):
        message = _("Hidden or filtered rows were read too: %s.")
        yield grid.fault("hidden_rows", message % _runs(hidden, lambda row: str(row + 1)))
    hidden = _among(np.array(sorted(columns), dtype=int), grid.hidden_columns, grid.ids.shape[1])
    if hidden := [at for at in hidden if grid.ids[rows, at].any()]:
        yield grid.fault(
            "hidden_columns", _("Hidden columns were read too: %s.") % _runs(hidden, column_letters)
        )


def _among(read: Indices, hidden: Sequence[range], size: int) -> list[int]:
    is_hidden = np.zeros(size, dtype=bool)
    for run in hidden:
        is_hidden[run.start : run.stop] = True
    return read[is_hidden[read]].tolist()


def _runs(numbers: list[int], name: Callable[[int], str]) -> str:
    runs = [
        [number for _place, number in run] for _gap, run in groupby(enumerate(numbers), lambda n: n[1] - n[0])
    ]
    named = ["–".join(map(name, sorted({run[0], run[-1]}))) for run in runs[:_RUNS_NAMED]]
    return ", ".join(named) + ("…" if len(runs) > _RUNS_NAMED else "")
