"""From a file or pasted cells to a table of parsed values, or to a list of all that is wrong with it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.tables import hours
from core.tables.cells import BadCell, Cell, Habits, shown
from core.tables.files.delimited import read_delimited
from core.tables.files.grid import Grid, Indices, distinct
from core.tables.files.workbooks import is_workbook, read_workbook
from core.tables.hours import Form, HourLabel
from core.tables.layout.columns import DATE, HOUR, Column, Layout
from core.tables.layout.headers import Header, find_header
from core.tables.layout.records import Records
from core.tables.limits import MAX_FAULTS, UPLOAD_LIMITS, Limits
from core.tables.table import Table, Values, first_few, unreadable
from core.tables.texts import is_formula_error

# PDF, PNG, JPEG, HTML, XML and JSON.
_OTHER_FORMAT = re.compile(rb'%PDF|\x89PNG|\xff\xd8|(?:\xef\xbb\xbf)?\s*(?:<[?!a-zA-Z]|\[?\s?\{\s*")')
# Stands for the rest of a column that already has more faults than are ever listed.
_NOT_PARSED = BadCell("not_parsed", "")


def read_table(
    source: bytes | str,
    layout: Layout,
    *,
    day: date | None = None,
    limits: Limits = UPLOAD_LIMITS,
) -> Table:
    """Read a file's bytes or pasted text. `day` is the date of a table that has no date column."""
    if day:
        layout = replace(
            layout, columns=tuple(c.optional() if c.name == DATE.name else c for c in layout.columns)
        )
    grid, header, notes = _choose_sheet(_grids(source, layout, limits), layout)
    if header.faults:
        raise unreadable(header.faults)
    records = Records(grid, header, layout)
    table, cells = records.gather()
    table.notes += notes

    habits = Habits(_telling_cells(grid, layout, cells), separator=grid.separator)
    for column in layout.columns:
        if column.name in cells:
            present = distinct(cells[column.name], len(grid.cells))
            place = np.zeros(len(grid.cells), dtype=np.int32)
            place[present] = np.arange(len(present))
            own = [grid.cells[i] for i in present.tolist()]
            parsed = _parse_all(own, column, habits)
            table.values[column.name] = Values(parsed, place[cells[column.name]])
        else:
            default = day if column.name == DATE.name else None
            table.values[column.name] = Values([default], np.zeros(len(table), dtype=np.int32))
    if DATE.name in layout and HOUR.name in layout:
        table.values[HOUR.name] = _hour_numbers(table, layout)

    if faults := [*records.faults, *_cell_faults(table, header), *_repeats(table, layout.unique)]:
        raise unreadable(faults)
    return table


def _grids(source: bytes | str, layout: Layout, limits: Limits) -> list[Grid]:
    limits.check_file(len(source))
    content = source.encode("utf-8-sig", "replace") if isinstance(source, str) else source
    if is_workbook(content):
        return read_workbook(content, limits)
    if _OTHER_FORMAT.match(content):
        raise BadInput("not_a_table", _("This is not a table. Save it as XLSX, XLS, ODS or CSV."))

    def rank(head: Grid) -> tuple[bool, int]:
        header = find_header(head, layout)
        return header.rank if header else (False, 0)

    return [read_delimited(content, limits, rank)]


def _choose_sheet(grids: list[Grid], layout: Layout) -> tuple[Grid, Header, list[Fault]]:
    filled = [grid for grid in grids if grid.ids.any()]
    if not filled:
        raise BadInput("empty_table", _("The table is empty."))
    headed = [(grid, header) for grid in filled if not grid.hidden and (header := find_header(grid, layout))]
    if not headed:
        message = _("No header was found. The table needs a row that names its columns: %s.")
        needed = ", ".join(column.label for column in layout.columns if column.required)
        raise unreadable([filled[0].fault("no_header", message % needed)])
    rivals = [
        (g, header) for g, header in headed if header.is_complete and g.ids[header.last_row + 1 :].any()
    ]
    if len(rivals) > 1:
        message = _("More than one sheet holds such a table. Keep one, or put all the rows on one sheet.")
        raise unreadable(grid.fault("several_sheets", message, header.row) for grid, header in rivals)
    grid, header = max(rivals or headed, key=lambda pair: pair[1].rank)
    others = [
        other.fault("sheet_skipped", _("This sheet was not read.")) for other in filled if other is not grid
    ]
    return grid, header, others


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
        refused += _is_refusal(parsed[-1])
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


def _hour_numbers(table: Table, layout: Layout) -> Values:
    days, labels = table.values[DATE.name], table.values[HOUR.name]
    if any(isinstance(label, HourLabel) and label.form is not Form.NUMBER for label in labels.parsed):
        return _hours_by_clock(table, layout)
    pairs, index = np.unique(
        days.index.astype(np.int64) * len(labels.parsed) + labels.index, return_inverse=True
    )
    numbers = []
    for pair in pairs.tolist():
        day, label = days.parsed[pair // len(labels.parsed)], labels.parsed[pair % len(labels.parsed)]
        if isinstance(label, HourLabel):
            label = hours.numbered(day, label.value) if isinstance(day, date) else label.value
        numbers.append(label)
    return Values(numbers, index)


def _hours_by_clock(table: Table, layout: Layout) -> Values:
    """A clock time's meaning depends on the other rows of its day, so those are read together."""
    days, labels = table.values[DATE.name].as_list(), table.values[HOUR.name].as_list()
    owners = [
        table.values[c.name].as_list() for c in layout.columns if not c.is_figure and c.name != HOUR.name
    ]
    steps = table.blocks.tolist() if len({at[HOUR.name] for at in table.positions}) == 1 else [0] * len(table)
    series = defaultdict(list)
    for record, owner in enumerate(zip(steps, *owners, strict=True)):
        if isinstance(days[record], date) and isinstance(labels[record], HourLabel):
            series[owner].append(record)

    form = hours.clock_form([[labels[record] for record in records] for records in series.values()])
    clocks = {label.value for label in labels if isinstance(label, HourLabel) and label.form is Form.CLOCK}
    if form is Form.END and clocks and max(clocks) < 24:
        message = _("Each clock time was read as the end of its hour: 01:00 is hour 1, from 00:00 to 01:00.")
        table.notes.append(table.grid.fault("hours_by_end", message))
    of_day = defaultdict(set)
    for records in series.values():
        for record in records:
            if form and labels[record].form is Form.CLOCK:
                labels[record] = HourLabel(form, labels[record].value)
            of_day[days[record]].add(labels[record])
    for records in series.values():
        day, own = days[records[0]], [labels[record] for record in records]
        numbers = hours.resolve(day, own, of_day=of_day[day], once_each=HOUR.name in layout.unique)
        for record, number in zip(records, numbers, strict=True):
            labels[record] = number
    known: dict[object, int] = {}
    index = np.array([known.setdefault(label, len(known)) for label in labels], dtype=np.int32)
    return Values(list(known), index)


def _is_refusal(value: object) -> bool:
    return isinstance(value, BadCell)


def _cell_faults(table: Table, header: Header) -> Iterator[Fault]:
    for name, values in table.values.items():
        for record in first_few(values.where(lambda value: _is_refusal(value) and value is not _NOT_PARSED)):
            refusal = values.at(record)
            fault = table.fault(record, refusal.code, refusal.message, name)
            in_header = name == header.across == DATE.name
            yield replace(fault, row=header.row + 1) if in_header else fault


def _repeats(table: Table, names: tuple[str, ...]) -> Iterator[Fault]:
    if not names or not len(table):
        return
    columns = [table.values[name] for name in names]
    keys = np.stack([values.as_groups() for values in columns], axis=1)
    _keys, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    earlier = first[group.ravel()]
    is_read = ~np.any([values.where(_is_refusal) for values in columns], axis=0)
    for record in first_few(is_read & (earlier != np.arange(len(table)))):
        message = _("Row %s already gives this.") % (table.rows[earlier[record]] + 1)
        fault = table.fault(record, "repeated_row", message, names[-1])
        key = {name: values.at(record) for name, values in zip(names, columns, strict=True)}
        yield replace(fault, unit=key.get("unit"), date=key.get("date"), hour=key.get("hour"))
