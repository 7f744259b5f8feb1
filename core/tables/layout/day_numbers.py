"""Days written as bare numbers, which the period that the table is for turns into dates."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.tables.cells import NO_HABITS, BadCell, Cell, Habits, plain, shown
from core.tables.dates import MONTH_NAMES, parse_date
from core.tables.files.grid import Grid
from core.tables.layout.placing import Caption

_DAY = re.compile(r"(\d\d?)(?:\.(\d\d))?", re.ASCII)
_MONTH = re.compile(r"(?<![\d.])(\d\d)[./](20\d\d)(?!\d)")
_RANGE = re.compile(r"(?:\d\d?(?:\.\d\d(?:\.\d+)?)?) ?(?:-|по|до|to) ?\d\d?\.(\d\d)\.(20\d\d)")
_NAMED_MONTH = re.compile(r"([^\W\d_]+)(?:,? (20\d\d))?")


def is_day_number(cell: Cell) -> bool:
    return _DAY.fullmatch(plain(cell)) is not None


@dataclass(frozen=True)
class DayOfMonth:
    """A parser of dates that also takes 15 and 15.01, in the month of `first`."""

    first: date

    def __call__(self, cell: Cell, habits: Habits = NO_HABITS) -> date:
        if match := _DAY.fullmatch(plain(cell)):
            with suppress(ValueError):
                return date(self.first.year, int(match[2] or self.first.month), int(match[1]))
            raise BadCell("not_a_date", _("The month has no day “%s”.") % shown(cell))
        return parse_date(cell, habits)


def month_faults(grid: Grid, titles: Sequence[Caption], first: date) -> Iterator[Fault]:
    """Day numbers fit any month, so a title that names another one is the only sign of the wrong file."""
    named = [(caption, *month) for caption in titles for month in _months_in(plain(caption.text).lower())]
    if named and not any(month == first.month and year in (0, first.year) for _caption, month, year in named):
        caption = named[0][0]
        message = _("“%(title)s” names another month than %(month)s.")
        message %= {"title": shown(caption.text), "month": f"{first:%m.%Y}"}
        yield grid.fault("wrong_period", message, caption.row, caption.column)


def _months_in(text: str) -> Iterator[tuple[int, int]]:
    """With the year, or 0."""
    for month, year in [*_MONTH.findall(text), *_RANGE.findall(text)]:
        yield int(month), int(year)
    for word, year in _NAMED_MONTH.findall(text):
        for month, names in enumerate(MONTH_NAMES, 1):
            if word in names.split() and (year or word != "may"):
                yield month, int(year or 0)
