"""Cells that a table leaves for its reader to fill in: a date written once, an hour given as from and to."""

import re
from itertools import pairwise

import numpy as np

from core.tables.cells import NO_HABITS, BadCell, Cell, accepts
from core.tables.files.grid import EMPTY, Grid, Indices
from core.tables.hours import Form, minutes_of
from core.tables.layout.columns import DATE, HOUR, Layout
from core.tables.layout.placing import Header
from core.tables.layout.wording import side_named
from core.tables.texts import words

_WRITTEN_ONCE = ("date", "unit", "provider", "submitted_at")


def join_from_and_to(grid: Grid, header: Header) -> None:
    """Make one column of spans of an hour's start and, beside it, its end."""
    start = header.blocks[0].get(HOUR.name)
    if start is None or header.across == HOUR.name:
        return
    end, body = start + 1, grid.ids[header.last_row + 1 :]
    if end >= body.shape[1] or end in header.read:
        return
    # Numbers are times only under headers that say so: 9 beside 10 may be anything.
    heading = header.cells.get(end, "")
    is_named = side_named(heading) is Form.END
    has_numbers = is_named and side_named(header.cells.get(start, "")) is Form.START
    if words(heading) and not is_named:
        return
    pairs, index = np.unique(body[:, [start, end]], axis=0, return_inverse=True)
    spans = [_span(grid.cells[first], grid.cells[last], has_numbers) for first, last in pairs.tolist()]
    is_span = np.array([bool(span) for span in spans], dtype=bool)[index.ravel()]
    if is_span.any():
        body[is_span, start] = len(grid.cells) + index.ravel()[is_span]
        body[is_span, end] = EMPTY
        grid.cells += spans
        header.take(end)


def _span(start: Cell, end: Cell, has_numbers: bool) -> str:
    times = [minutes_of(cell, or_number=has_numbers) for cell in (start, end)]
    clocks = [f"{minutes // 60:02d}:{minutes % 60:02d}" for minutes in times if minutes is not None]
    if len(clocks) < 2:
        return ""
    # 08:00 to 08:59 is the same hour as 08:00 to 09:00.
    return re.sub(r"(\d\d):59$", lambda last: f"{int(last[1]) + 1:02d}:00", "-".join(clocks))


def fill_down(grid: Grid, header: Header, layout: Layout, rows: Indices) -> list[tuple[str, int]]:
    """Give a date or unit that is written once to the rows below it. Gives each column and its first such row."""
    filled = []
    for name in _WRITTEN_ONCE:
        at = header.blocks[0].get(name)
        if at is None or name == header.across or layout[name].may_be_empty:
            continue
        ids = grid.ids[rows, at]
        is_empty = ids == EMPTY
        # Where a value is repeated row after row, an empty cell is a slip.
        if not is_empty.any() or np.any((ids[1:] == ids[:-1]) & ~is_empty[1:]):
            continue
        is_value = grid.where(ids, lambda cell, name=name: cell != "" and accepts(layout[name].parse, cell))  # type: ignore[misc]
        times = _times(grid, header, layout, rows, with_date=name != DATE.name)
        first = None
        for above, index in pairwise(range(len(rows))):
            # Time that runs backwards shows a new day or unit whose name was left out.
            is_last = name != DATE.name or not is_empty[index + 1 : index + 2].any()
            closes_day = is_last and times[above][-1:] == (23,) and times[index] == (*times[above][:-1], 0)
            if (
                is_empty[index]
                and is_value[above]
                and times[index]
                and (times[above] <= times[index] or closes_day)
            ):
                grid.ids[rows[index], at], is_value[index] = grid.ids[rows[above], at], True
                first = int(rows[index]) if first is None else first
        filled += [(name, first)] if first is not None else []
    return filled


def _times(
    grid: Grid, header: Header, layout: Layout, rows: Indices, *, with_date: bool
) -> list[tuple[int, ...]]:
    """For each row, numbers that grow with its time. None at all where it has no readable time."""
    names = [name for name in (DATE.name, HOUR.name)[not with_date :] if name != header.across]
    columns = []
    for name in names:
        if name in header.blocks[0]:
            ids = grid.ids[rows, header.blocks[0][name]].tolist()
            order = {i: _order(grid.cells[i], name, layout) for i in set(ids)}
            columns.append([order[i] for i in ids])
    return [() if -1 in time else time for time in zip(*columns, strict=True)] or [()] * len(rows)


def _order(cell: Cell, name: str, layout: Layout) -> int:
    try:
        value = layout[name].parse(cell, NO_HABITS)
    except BadCell:
        return -1
    return int(value.toordinal() if name == DATE.name else value.value)
