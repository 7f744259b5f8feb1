"""Each distinct cell of a column, parsed once, and the faults of those that can't be."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables.cells import BadCell, Cell, Habits, shown
from core.tables.faults import FEW
from core.tables.files.grid import Grid, Indices, distinct
from core.tables.layout.columns import DATE, Column, Layout
from core.tables.layout.placing import Header
from core.tables.limits import MAX_FAULTS
from core.tables.table import Table, Values
from core.tables.texts import is_formula_error

# Stands for the rest of a column that already has more faults than are ever listed.
_NOT_PARSED = BadCell("not_parsed", "")
_WRONG_KIND = {"not_a_date", "not_an_hour", "not_a_number", "not_text", "unknown_code"}


def parse_columns(
    table: Table, layout: Layout, cells: dict[str, Indices], absent: dict[str, date | str | None]
) -> None:
    """`absent` has the values of columns that the table lacks."""
    grid = table.grid
    habits = Habits(_telling_cells(grid, layout, cells), separator=grid.separator)
    for column in layout.columns:
        if column.name in cells:
            present = distinct(cells[column.name], len(grid.cells))
            place = np.zeros(len(grid.cells), dtype=np.int32)
            place[present] = np.arange(len(present))
            parsed = _parse_all([grid.cells[i] for i in present.tolist()], column, habits)
            table.values[column.name] = Values(parsed, place[cells[column.name]])
        else:
            table.values[column.name] = Values(
                [absent.get(column.name)], np.zeros(len(table), dtype=np.int32)
            )


def _telling_cells(grid: Grid, layout: Layout, cells: dict[str, Indices]) -> Iterator[Cell]:
    """Lazy, since most tables never raise a doubt. Names and codes prove nothing about numbers."""
    columns = [
        ids for name, ids in cells.items() if layout[name].is_figure or name in ("date", "submitted_at")
    ]
    return (grid.cells[i] for ids in columns for i in distinct(ids, len(grid.cells)).tolist())


def _parse_all(cells: list[Cell], column: Column, habits: Habits) -> list[object]:
    habits.enter_column(cells)
    parsed: list[object] = []
    refused = 0
    for cell in cells:
        parsed.append(_parse(cell, column, habits))
        refused += is_refusal(parsed[-1])
        if refused > MAX_FAULTS:
            break
    return parsed + [_NOT_PARSED] * (len(cells) - len(parsed))


def _parse(cell: Cell, column: Column, habits: Habits) -> object:
    """The value, or in its place the refusal."""
    if cell == "":
        return None if column.may_be_empty else BadCell("empty_cell", _("“%s” is empty.") % column.label)
    if is_formula_error(cell):
        message = _("The cell shows %s: its formula failed or was never calculated.")
        return BadCell("formula_error", message % shown(cell))
    try:
        return column.parse(cell, habits)
    except BadCell as refusal:
        return refusal.with_traceback(None)


def is_refusal(value: object) -> bool:
    return isinstance(value, BadCell)


def is_junk(table: Table) -> bool:
    """Whether so many cells are of the wrong kind that no more of the table need be read."""
    wrong = (
        v.where(lambda value: is_refusal(value) and value.code in _WRONG_KIND) for v in table.values.values()
    )
    return sum(int(each.sum()) for each in wrong) > MAX_FAULTS


def cell_faults(table: Table, header: Header) -> Iterator[Fault]:
    """A column that is wrong throughout has one cause, and so have many cells that are wrong in the same words."""
    for name, values in table.values.items():
        refused = np.flatnonzero(values.where(is_refusal))
        known = refused[~values.where(lambda value: value is _NOT_PARSED)[refused]]
        if not len(known):
            continue
        causes: dict[tuple[str, str], list[int]] = defaultdict(list)
        for index in np.unique(values.index[known]).tolist():
            causes[values.parsed[index].code, values.parsed[index].message].append(index)
        is_throughout = (
            len(refused) > FEW and len(refused) == values.where(lambda value: value is not None).sum()
        )
        if is_throughout and len({code for code, _message in causes}) == 1:
            groups = [(values.at(int(known[0])), refused)]
        else:
            groups = [
                (values.parsed[own[0]], known[np.isin(values.index[known], own)]) for own in causes.values()
            ]
        for refusal, records in groups:
            if name == header.across != "hour":
                faults = (
                    table.fault(record, refusal.code, refusal.message, name) for record in records.tolist()
                )
                yield from (replace(fault, row=header.row + 1) for fault in faults)
            else:
                yield from table.faults(records, refusal.code, refusal.message, name)


def repeats(table: Table, names: tuple[str, ...]) -> Iterator[Fault]:
    if not names or not len(table):
        return
    columns = [table.values[name] for name in names]
    keys = np.stack([values.as_groups() for values in columns], axis=1)
    _keys, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    earlier = first[group.ravel()]
    is_read = ~np.any([values.where(is_refusal) for values in columns], axis=0)
    repeated = np.flatnonzero(is_read & (earlier != np.arange(len(table))))
    for records in [repeated] if len(repeated) > FEW else repeated[:, None]:
        message = _("Row %s already gives this.") % (table.rows[earlier[records[0]]] + 1)
        [fault] = table.faults(records, "repeated_row", message, names[-1])
        key = {name: values.at(records[0]) for name, values in zip(names, columns, strict=True)}
        yield replace(fault, unit=key.get("unit"), date=key.get(DATE.name), hour=key.get("hour"))
