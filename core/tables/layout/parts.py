"""Energy by the quarter or half of an hour, summed into hours."""

from collections import Counter, defaultdict
from datetime import date
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from core.rules.i18n import _
from core.rules.trading_time import DAY
from core.tables.cells import NO_HABITS, BadCell, Cell, Habits, plain
from core.tables.faults import unreadable
from core.tables.hours import Form, HourLabel, minutes_of, parse_hour_label
from core.tables.layout.columns import DATE, HOUR, Layout
from core.tables.layout.counting import series_of
from core.tables.table import Table, Values

_WHOLE_DAY = 24 * 60


class Part(NamedTuple):
    value: int
    """Minutes from midnight."""
    length: int | None
    """None for a lone time, which may be the start or the end."""


def parse_hour_or_part(cell: Cell, habits: Habits = NO_HABITS) -> HourLabel | Part:
    try:
        return parse_hour_label(cell)
    except BadCell:
        start, *end = map(minutes_of, plain(cell).split("-", 1) if isinstance(cell, str) else [cell])
        if start is None or None in end or start % 5 or start >= _WHOLE_DAY:
            raise
        length = ((end[0] or _WHOLE_DAY) - start) % 60 if end else None
        if end and not (
            length and end[0] in (start + length, start + length - _WHOLE_DAY, start + length - 60)
        ):
            raise
        return Part(start, length)


def sum_parts(table: Table, layout: Layout, side: Form | None) -> None:
    if not any(isinstance(label, Part) for label in table.values[HOUR.name].parsed):
        return
    _as_spans(table, layout, side)
    labels = table.values[HOUR.name].as_list()
    figures = {c.name: table.values[c.name].as_list() for c in layout.columns if c.is_figure}
    kept, incomplete = np.ones(len(table), dtype=bool), []
    for records in series_of(table, layout).values():
        for first, *rest in _by_hour(
            [record for record in records if isinstance(labels[record], Part)], labels
        ):
            minutes = sorted(m for r in (first, *rest) for m in range(labels[r].value, sum(labels[r])))
            hour, is_whole = labels[first].value // 60, True
            for values in figures.values():
                own = [values[record] for record in (first, *rest)]
                is_whole &= own.count(None) in (0, len(own))
                values[first] = _total(own)
            if not is_whole or minutes != list(range(hour * 60, hour * 60 + 60)):
                incomplete.append(first)
            labels[first], kept[rest] = HourLabel(Form.START, hour), False
    if incomplete:
        message = _("A part of this hour is missing, so its parts can't be summed.")
        raise unreadable(table.faults(np.array(incomplete), "incomplete_hour", message, HOUR.name))
    # A part that can't be read stays, so that its own cell is named.
    kept |= np.any(
        [table.values[name].where(lambda value: isinstance(value, BadCell)) for name in figures], axis=0
    )
    labels = [
        HourLabel(Form.START, label.value // 60) if isinstance(label, Part) else label for label in labels
    ]
    table.values |= {name: Values.of(values) for name, values in (figures | {HOUR.name: labels}).items()}
    table.keep(np.flatnonzero(kept))
    table.notes.append(table.grid.fault("parts_summed", _("Parts of an hour were summed into whole hours.")))


def _total(values: list[Any]) -> Any:
    return values[0] if any(value is None or isinstance(value, BadCell) for value in values) else sum(values)


def _by_hour(records: list[int], labels: list[Any]) -> list[list[int]]:
    """A time that comes again, as when the clocks go back, is in another hour."""
    hours: dict[tuple[int, int], list[int]] = defaultdict(list)
    seen: Counter[int] = Counter()
    for record in records:
        start = labels[record].value
        hours[start // 60, seen[start]].append(record)
        seen[start] += 1
    return list(hours.values())


def _as_spans(table: Table, layout: Layout, side: Form | None) -> None:
    """Give each lone time its length, and move it to its part's start."""
    days, labels = table.values[DATE.name].as_list(), table.values[HOUR.name].as_list()
    lone = {
        record: label.value * (60 if isinstance(label, HourLabel) else 1)
        for record, label in enumerate(labels)
        if isinstance(days[record], date)
        and ((isinstance(label, Part) and not label.length) or getattr(label, "form", None) is Form.CLOCK)
    }
    length = gcd(60, *lone.values())
    if length == 60:
        return
    times = sorted((days[record], minutes) for record, minutes in lone.items())
    if side is None and times[0][1] == 0 != times[-1][1] % _WHOLE_DAY and lone[min(lone)] == 0:
        side = Form.START
    elif side is None and times[0][1] == length and times[-1][1] % _WHOLE_DAY == 0:
        side = Form.END
    elif side is None:
        message = _(
            "The times may be the starts or the ends of their intervals. Give whole days, or write them as 00:00-00:15."
        )
        raise unreadable([table.fault(min(lone), "ambiguous_hour", message, HOUR.name)])
    closes_own_day = lone[max(lone)] == 0 and times[-1][1] != 0
    for record, minutes in lone.items():
        if side is Form.END and not minutes and not closes_own_day:
            days[record] -= DAY
        labels[record] = Part((minutes or _WHOLE_DAY) - length if side is Form.END else minutes, length)
    table.values[DATE.name], table.values[HOUR.name] = Values.of(days), Values.of(labels)
