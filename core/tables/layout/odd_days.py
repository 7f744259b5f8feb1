"""What tables made for 24 or 25 hours do on days of another length."""

from collections import Counter
from datetime import date
from itertools import groupby

import numpy as np

from core.rules import formats
from core.rules.i18n import _
from core.rules.trading_time import hours_in
from core.tables.hours import Form, HourLabel
from core.tables.layout.columns import DATE, HOUR, Layout
from core.tables.layout.counting import series_of
from core.tables.table import Table, Values

_SPARE = {
    HourLabel(Form.NUMBER, 24),
    HourLabel(Form.NUMBER, 25),
    HourLabel(Form.CLOCK, 25),
    HourLabel(Form.START, 24),
}
_AT_THE_CHANGE = {HourLabel(Form.NUMBER, 3), HourLabel(Form.NUMBER, 4)}


def drop_spare_hours(table: Table, layout: Layout) -> None:
    """A form has room for 25 hours, and fills those that the day lacks with 0."""
    is_spare = table.values[HOUR.name].where(_SPARE.__contains__)
    if not is_spare.any():
        return
    days, labels = table.values[DATE.name], table.values[HOUR.name]
    figures = [table.values[c.name] for c in layout.columns if c.is_figure and c.name != "price"]
    is_zero = np.all(
        [values.where(lambda value: value in (0, None)) for values in figures or [labels]], axis=0
    )
    kept = np.ones(len(table), dtype=bool)
    spare = np.flatnonzero(is_spare & is_zero).tolist()
    for record in spare:
        day, label = days.at(record), labels.at(record)
        if isinstance(day, date) and label.value + (label.form is Form.START) > hours_in(day):
            kept[record] = (
                hours_in(day) == 23 and label.value == 24 and _may_skip_an_hour(table, day, is_zero)
            )
    if not kept.all():
        message = _("A 0 for an hour that its day doesn't have was not read.")
        table.notes.append(table.fault(int(kept.argmin()), "spare_hour", message, HOUR.name))
        table.keep(np.flatnonzero(kept))


def _may_skip_an_hour(table: Table, day: date, is_zero: np.ndarray) -> bool:
    """With a gap where the clocks change, the 24th hour is a real one and the figures before it are off by one."""
    has_figure = table.values[DATE.name].where(lambda each: each == day) & ~is_zero
    labels = {table.values[HOUR.name].at(record) for record in np.flatnonzero(has_figure).tolist()}
    return bool(labels) and not labels >= _AT_THE_CHANGE


def settle_repeated_hour(table: Table, layout: Layout, *, repeats_hour: bool | None) -> None:
    """Numbers that follow the clock give the long day's 3 or 4 twice and stop at 24. So may an offer's steps."""
    is_long = table.values[DATE.name].where(lambda day: isinstance(day, date) and hours_in(day) == 25)
    if repeats_hour is False or not is_long.any():
        return
    labels = table.values[HOUR.name].as_list()
    for records in series_of(table, layout, only=np.flatnonzero(is_long).tolist()).values():
        numbers = [labels[record].value for record in records]
        twice = _given_twice(numbers) if all(labels[r].form is Form.NUMBER for r in records) else None
        if twice and repeats_hour:
            for number, run in groupby(records, lambda record: labels[record].value):
                own = list(run)
                for record in own[len(own) // 2 if number == twice else 0 :] if number >= twice else ():
                    labels[record] = HourLabel(Form.NUMBER, number + 1)
        elif twice and not table.asks("repeated_hour"):
            message = _(
                "%(day)s has 25 hours, and the table gives hour %(hour)s twice and no hour 25. If it follows the clock, which repeats an hour, every later figure is an hour early."
            )
            message %= {"day": formats.day(table.values[DATE.name].at(records[0])), "hour": twice}
            table.questions.append(
                table.fault(records[numbers.index(twice)], "repeated_hour", message, HOUR.name)
            )
    if repeats_hour:
        table.values[HOUR.name] = Values.of(labels)


def _given_twice(numbers: list[int]) -> int | None:
    counts = Counter(numbers)
    if counts[25] or counts[0]:
        return None
    for number in (4, 3):
        runs = [len(list(run)) for value, run in groupby(numbers) if value == number]
        if counts[number] == 2 * counts[number + 1] > 0 and not any(length % 2 for length in runs):
            return number
    return None
