"""How a table counts its hours, and from that each record's day and hour number."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

import numpy as np

from core.rules.i18n import _
from core.rules.trading_time import DAY, hours_in
from core.tables import hours
from core.tables.faults import unreadable
from core.tables.hours import Form, HourLabel
from core.tables.layout.choices import Counting
from core.tables.layout.columns import DATE, HOUR, Layout
from core.tables.table import Table, Values

Series = dict[tuple[object, ...], list[int]]

_MIDNIGHT = HourLabel(Form.CLOCK, 0)
SIDES = {Counting.STARTS: Form.START, Counting.ENDS: Form.END}


def number_hours(table: Table, layout: Layout, *, counting: Counting | None, stated: Form | None) -> None:
    """`counting` is what a person says, and `stated` what the table does."""
    labels = [label for label in table.values[HOUR.name].parsed if isinstance(label, HourLabel)]
    if counting in (Counting.FROM_ONE, Counting.FROM_ZERO):
        from_zero = counting is Counting.FROM_ZERO
    else:
        from_zero = stated is Form.START or ((Form.NUMBER, 0) in labels and _runs_from_zero(table, layout))
    if from_zero and any(label.form is Form.NUMBER for label in labels):
        _count_from_zero(table)
    elif all(label.form is Form.NUMBER for label in labels):
        return _check_numbers(table)
    if any(label.form is Form.CLOCK for label in labels):
        _settle_clocks(table, layout, (SIDES.get(counting) if counting else None) or stated)
    _resolve(table, layout)


def series_of(
    table: Table, layout: Layout, *, by_day: bool = True, only: Iterable[int] | None = None
) -> Series:
    """The records with a day and an hour, by whose they are and by their place among an hour's steps."""
    days, labels = table.values[DATE.name].as_list(), table.values[HOUR.name].as_list()
    skipped = (HOUR.name, "currency") if by_day else (HOUR.name, "currency", DATE.name)
    owners = [
        table.values[c.name].as_list() for c in layout.columns if not c.is_figure and c.name not in skipped
    ]
    steps = table.blocks.tolist() if len({at[HOUR.name] for at in table.positions}) == 1 else [0] * len(table)
    series: Series = defaultdict(list)
    for record in range(len(table)) if only is None else only:
        if isinstance(days[record], date) and not isinstance(labels[record], Exception | None):
            series[steps[record], *(owner[record] for owner in owners)].append(record)
    return series


def _check_numbers(table: Table) -> None:
    days, labels = table.values[DATE.name], table.values[HOUR.name]
    pairs, index = np.unique(
        days.index.astype(np.int64) * len(labels.parsed) + labels.index, return_inverse=True
    )
    numbers = []
    for pair in pairs.tolist():
        day, label = days.parsed[pair // len(labels.parsed)], labels.parsed[pair % len(labels.parsed)]
        if isinstance(label, HourLabel):
            label = hours.numbered(day, label.value) if isinstance(day, date) else label.value
        numbers.append(label)
    table.values[HOUR.name] = Values(numbers, index)


def _runs_from_zero(table: Table, layout: Layout) -> bool:
    """Each unit shows it with a whole day from 0, since a lone 0 may be a slip or another unit's habit."""
    days, labels = table.values[DATE.name].as_list(), table.values[HOUR.name].as_list()
    shows: dict[tuple[object, ...], bool] = defaultdict(bool)
    for (_step, *owner), records in series_of(table, layout, by_day=False).items():
        by_day = defaultdict(set)
        for record in records:
            by_day[days[record]].add(labels[record].value)
        if any(max(values) >= max(hours_in(day), 24) for day, values in by_day.items()):
            return False
        shows[tuple(owner)] |= any(values | {3} >= set(range(23)) for values in by_day.values())
    return bool(shows) and all(shows.values())


def _count_from_zero(table: Table) -> None:
    days, labels = table.values[DATE.name].as_list(), table.values[HOUR.name].as_list()
    pairs = list(zip(days, labels, strict=True))
    # The short day's clock never shows 3, so with a 3 and no 23 its hours are simply counted.
    short = {
        day
        for day, label in pairs
        if label == (Form.NUMBER, 3) and isinstance(day, date) and hours_in(day) == 23
    }
    short -= {day for day, label in pairs if label == (Form.NUMBER, 23)}
    for record, (day, label) in enumerate(pairs):
        if isinstance(label, HourLabel) and label.form is Form.NUMBER:
            labels[record] = (
                HourLabel(Form.NUMBER, label.value + 1)
                if day in short
                else HourLabel(Form.START, label.value)
            )
    table.values[HOUR.name] = Values.of(labels)
    message = _("Each number was read as the start of its hour: 0 is hour 1, from 00:00 to 01:00.")
    table.notes.append(table.grid.fault("hours_by_start", message))


def _settle_clocks(table: Table, layout: Layout, side: Form | None) -> None:
    """Make each lone clock time a start or an end. As an end, 00:00 is 24:00 of the day that it closes."""
    days, labels = table.values[DATE.name].as_list(), table.values[HOUR.name].as_list()
    series = list(series_of(table, layout).values())
    runs = [[labels[record] for record in records] for records in series]
    timed = [record for records in series for record in records if labels[record].form is Form.CLOCK]
    form = side or hours.clock_form(runs)
    if not side and form is Form.START:
        form = _by_midnights(table, {(days[record], labels[record].value): record for record in timed})
    if form is None or not timed:
        return
    values = {labels[record].value for record in timed}
    closes_own_day = any(run[0] != _MIDNIGHT and run[-2:] == [(Form.CLOCK, 23), _MIDNIGHT] for run in runs)
    for record in timed:
        if form is Form.END and labels[record] == _MIDNIGHT:
            days[record], labels[record] = days[record] - (not closes_own_day) * DAY, HourLabel(form, 24)
        else:
            labels[record] = HourLabel(form, labels[record].value)
    table.values[DATE.name], table.values[HOUR.name] = Values.of(days), Values.of(labels)
    if form is Form.END and max(values) < 24:
        message = _("Each clock time was read as the end of its hour: 01:00 is hour 1, from 00:00 to 01:00.")
        table.notes.append(table.grid.fault("hours_by_end", message))
    elif form is Form.START and min((days[r], labels[r].value) for r in timed)[1]:
        message = _(
            "Each clock time was read as the start of its hour: 01:00 is hour 2, from 01:00 to 02:00."
        )
        table.notes.append(table.grid.fault("hours_by_start", message))


def _by_midnights(table: Table, times: dict[tuple[date, int], int]) -> Form:
    """A 00:00 starts its day, unless each one follows on from 23:00 and the table opens or closes as ends do."""
    (_day, first), (last_day, last) = min(times), max(times)
    closes = last == 0 and (last_day - DAY, 23) in times
    opens = first == 1 and all((day - DAY, 23) in times for day, value in times if value == 0)
    if opens == closes:
        return Form.END if opens else Form.START
    message = _(
        "It is not clear whether 00:00 starts its day or ends the day before, which moves every figure by an hour. Give whole days, from 00:00 to 23:00 or from 01:00 to the next 00:00, or number the hours from 1."
    )
    midnight = min(record for (_day, value), record in times.items() if value == 0)
    raise unreadable([table.fault(midnight, "ambiguous_hour", message, HOUR.name)])


def _resolve(table: Table, layout: Layout) -> None:
    """A clock time's meaning depends on the other rows of its day, so those are read together."""
    days, labels = table.values[DATE.name].as_list(), table.values[HOUR.name].as_list()
    series = series_of(table, layout).values()
    of_day: dict[date, set[HourLabel]] = defaultdict(set)
    for records in series:
        of_day[days[records[0]]].update(labels[record] for record in records)
    once_each = HOUR.name in layout.unique or layout.is_additive
    for records in series:
        day, own = days[records[0]], [labels[record] for record in records]
        numbers = hours.resolve(day, own, of_day=of_day[day], once_each=once_each)
        for record, number in zip(records, numbers, strict=True):
            labels[record] = number
    table.values[HOUR.name] = Values.of(labels)
