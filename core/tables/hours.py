"""Trading hours written as numbers, clock times or spans, on days of 23, 24 and 25 hours."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from core.rules import formats
from core.rules.i18n import _
from core.rules.trading_time import HOUR, hours_in
from core.tables.cells import NO_HABITS, BadCell, Cell, Habits, plain, shown

# Kyiv's clocks skip, or repeat, the hour that starts at this time.
_CHANGE = 3

_NUMBER = re.compile(
    r"(\d\d?)(?:[.,]0)?(?:(?:-?[ая])? ?(?:година|год|h)\.?)?|(?:година|год\.?|hour|h) ?№? ?(\d\d?)", re.ASCII
)
_CLOCK = re.compile(r"(\d\d?)[:.]00(?::00)?|pt(\d\d)h00m00s", re.ASCII)  # the latter is 24:00 in ODS
_SPAN = re.compile(r"(\d\d?)(?:[:.]00)? ?- ?(\d\d?)(?:[:.]00)?", re.ASCII)
_TIME = re.compile(r"(\d\d?)[:.]([0-5]\d)(?::00)?|pt(\d\d)h(\d\d)m00s", re.ASCII)
_ONE_DAY_AS_DATES = (date(1899, 12, 31), date(1900, 1, 1))


class Form(Enum):
    NUMBER = auto()
    CLOCK = auto()
    """One clock time, which the table as a whole shows to be the hour's start or its end."""
    START = auto()
    END = auto()
    CHANGE = auto()
    """The span in which the clocks change. Its value is the length of the day that has it."""


class HourLabel(NamedTuple):
    form: Form
    value: int


_CHANGE_SPANS = {(2, 4): HourLabel(Form.CHANGE, 23), (3, 3): HourLabel(Form.CHANGE, 25)}


def parse_hour_label(cell: Cell, habits: Habits = NO_HABITS) -> HourLabel:
    label = _written(plain(cell).lower()) if isinstance(cell, str | float) else _time_cell(cell)
    if label is None or label.value > 25:
        message = _("“%s” is not a trading hour. Write it as 1, 01:00 or 00:00-01:00.")
        raise BadCell("not_an_hour", message % shown(cell))
    return label


def _written(text: str) -> HourLabel | None:
    if match := _NUMBER.fullmatch(text):
        return HourLabel(Form.NUMBER, int(match[1] or match[2]))
    if match := _CLOCK.fullmatch(text):
        return HourLabel(Form.CLOCK, int(match[1] or match[2]))
    if match := _SPAN.fullmatch(text):
        start, end = int(match[1]), int(match[2])
        if end == start + 1 or (start, end) == (23, 0):
            return HourLabel(Form.START, start)
        return _CHANGE_SPANS.get((start, end))
    return None


def minutes_of(cell: Cell, *, or_number: bool = False) -> int | None:
    """A time of day as minutes from midnight. `or_number` takes 8 for 08:00."""
    if not isinstance(cell, str | float):
        return _cell_minutes(cell)
    text = plain(cell).lower()
    if isinstance(cell, str) and (match := _TIME.fullmatch(text)):
        return 60 * int(match[1] or match[3]) + int(match[2] or match[4])
    return 60 * int(text) if or_number and re.fullmatch("[0-9]{1,2}", text) else None


def _time_cell(cell: date | time | timedelta) -> HourLabel | None:
    minutes = _cell_minutes(cell)
    return None if minutes is None or minutes % 60 else HourLabel(Form.CLOCK, minutes // 60)


def _cell_minutes(cell: date | time | timedelta) -> int | None:
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.combine(date.min, time())
    elif isinstance(cell, date):
        # Excel keeps 24:00 and 25:00 as times on the first day of its calendar.
        if date(cell.year, cell.month, cell.day) not in _ONE_DAY_AS_DATES:
            return None
        cell = timedelta(days=1, hours=getattr(cell, "hour", 0), minutes=getattr(cell, "minute", 0))
    minutes = round(cell / HOUR * 60)
    return minutes if minutes >= 0 and abs(cell.total_seconds() - 60 * minutes) < 1 else None


def numbered(day: date, hour: int) -> int | BadCell:
    if 1 <= hour <= hours_in(day):
        return hour
    message = _("%(day)s has no such hour: its hours are numbered from 1 to %(last)s.")
    return BadCell("no_such_hour", message % {"day": formats.day(day), "last": hours_in(day)})


def clock_form(days: Sequence[Sequence[HourLabel]]) -> Form | None:
    """What lone clock times name: the end, as the Market Operator has it, unless there is a 00:00.

    None where the table contradicts itself.
    """
    runs = [[label.value for label in labels if label.form is Form.CLOCK] for labels in days]
    if not any(0 in run for run in runs):
        return Form.END
    ends_at_midnight = any(run[-2:] == [23, 0] and run[0] != 0 for run in runs)
    return None if ends_at_midnight or any(value >= 24 for run in runs for value in run) else Form.START


def resolve(
    day: date, labels: Sequence[HourLabel], *, of_day: set[HourLabel], once_each: bool
) -> list[int | BadCell]:
    """Hour numbers for one unit's rows on one day. `of_day` holds every unit's labels on that day."""
    in_order = hours_in(day) == 25 and _has_both_repeats(labels, once_each)
    hours: list[int | BadCell] = []
    for index, (form, value) in enumerate(labels):
        if form is Form.NUMBER:
            hours.append(numbered(day, value))
        elif form is Form.CHANGE:
            hour = _CHANGE if value == 23 else _CHANGE + 1
            hours.append(numbered(day, hour if value == hours_in(day) else 0))
        elif form is Form.CLOCK:
            message = _(
                "The clock times may name the hours by their start or by their end. "
                "Number the hours from 1, or write them as 00:00-01:00."
            )
            hours.append(BadCell("ambiguous_hour", message))
        else:
            ordinal = value + (form is Form.START)
            if in_order:
                hours.append(numbered(day, ordinal + (len(set(labels[: index + 1])) <= index)))
            else:
                hours.append(_on_the_day(day, form, ordinal, of_day))
    return hours


def _has_both_repeats(labels: Sequence[HourLabel], once_each: bool) -> bool:
    """Whether the rows run in time order and hold the repeated hour twice, so that order tells them apart."""
    repeats = [label for label, following in pairwise(labels) if label == following]
    values = [label.value for label in labels]
    if len(repeats) != 1 or len({label.form for label in labels}) != 1 or values != sorted(values):
        return False
    if len(labels) == 25 and repeats[0] == (Form.END, _CHANGE):
        return True
    return repeats[0] in ((Form.START, _CHANGE), (Form.END, _CHANGE + 1)) and (once_each or len(labels) == 25)


def _on_the_day(day: date, form: Form, ordinal: int, of_day: set[HourLabel]) -> int | BadCell:
    """`ordinal` is the hour that the label would name on a day of 24 hours."""
    shift = hours_in(day) - 24
    counts_on = HourLabel(form, 25 if form is Form.END else 24) in of_day
    if not shift or ordinal <= _CHANGE or (shift > 0 and counts_on):
        return numbered(day, ordinal)
    if form is Form.START:
        if ordinal > _CHANGE + 1 or (shift > 0 and HourLabel(Form.CHANGE, 25) in of_day):
            return numbered(day, ordinal + shift)
    elif shift < 0:
        by_the_clock = HourLabel(form, 24) in of_day
        unbroken = {HourLabel(form, _CHANGE), HourLabel(form, _CHANGE + 1)} <= of_day
        if by_the_clock != unbroken:
            return numbered(day, ordinal + shift if by_the_clock else ordinal)
    message = _(
        "The clocks change on %(day)s, so this time doesn't name one hour for sure. "
        "Number that day's hours from 1 to %(last)s."
    )
    return BadCell("ambiguous_hour", message % {"day": formats.day(day), "last": hours_in(day)})
