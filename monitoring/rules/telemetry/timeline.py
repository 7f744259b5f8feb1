"""Puts a file's rows on UTC's seconds, in their order. It remembers only the last row, so cuts don't matter."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise

import numpy as np

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import FIRST_DATE, KYIV, LAST_DATE
from core.tables import unreadable
from monitoring.rules.constants import SECONDS_PER_HOUR
from monitoring.rules.doubts import Doubts, time_text
from monitoring.rules.samples import Integers, Samples, day_seconds, instant_of, second_of
from monitoring.rules.telemetry import limits
from monitoring.rules.telemetry.header import TIME, Columns
from monitoring.rules.telemetry.rows import Rows
from monitoring.rules.telemetry.times import NANO

_HOUR = SECONDS_PER_HOUR * NANO
_YEARS = range(day_seconds(FIRST_DATE).start, day_seconds(LAST_DATE).stop)
MARGIN_SECONDS = 60
"""An export of some days may start a little earlier, for the band's window, and end with the next midnight."""


@lru_cache(maxsize=1024)
def _offsets(wall_hour: int) -> tuple[int, int]:
    """Kyiv's nanoseconds ahead of UTC before and after any change of clocks in this hour."""
    wall = instant_of(wall_hour * SECONDS_PER_HOUR).replace(tzinfo=KYIV)
    before, after = (
        int((wall.replace(fold=fold).utcoffset() or timedelta()).total_seconds()) for fold in (0, 1)
    )
    return before * NANO, after * NANO


class Timeline:
    def __init__(
        self, columns: Columns, doubts: Doubts, *, days: tuple[date, date] | None, after: datetime | None
    ) -> None:
        self.columns, self.doubts, self.days = columns, doubts, days
        self.rows_before = columns.top_rows
        self.last = -1 if after is None else second_of(after) * NANO + after.microsecond * 1000
        self.first_second: int | None = None
        self.unrepeated: tuple[int, Fault] | None = None
        """The repeated autumn hour, while only one of its two passes has been seen."""

    def samples(self, runs: Iterator[Rows]) -> Iterator[Samples]:
        for rows in runs:
            if rows.faults:
                raise unreadable(
                    replace(fault, row=self.rows_before + (fault.row or 0) + 1) for fault in rows.faults
                )
            if len(rows.offsets):
                yield self._samples(rows)
            self.rows_before += rows.length
            if self.rows_before > limits.MAX_ROWS:
                raise limits.too_large()
        if self.first_second is None:
            raise BadInput("empty_table", _("The table is empty."))
        self._doubt_unrepeated_hour()

    def _fault(self, rows: Rows, at: int | np.integer, code: str, message: str) -> Fault:
        return self.columns.fault(code, message, self.rows_before + rows.offsets[int(at)] + 1, TIME.name)

    def _samples(self, rows: Rows) -> Samples:
        instants = self._instants(rows) if np.any(rows.times.is_wall) else rows.times.nanoseconds
        seconds = instants // NANO
        is_plain = seconds[0] > self.last // NANO and (seconds[1:] > seconds[:-1]).all()
        self._check_years(rows, seconds)
        samples = Samples(seconds, *rows.figures)
        if not is_plain:
            self._check_order(rows, instants)
            samples = samples[np.diff(seconds, prepend=self.last // NANO) > 0]
        self._check_days(rows, seconds)
        self.last = int(instants[-1])
        return samples

    def _instants(self, rows: Rows) -> Integers:
        if self.columns.other_zone:
            message = _(
                "This names a zone other than Kyiv's. Give each time its offset, or head the column “time, UTC”."
            )
            raise unreadable(replace(fault, message=message) for fault in self.columns.other_zone)
        instants = rows.times.nanoseconds.copy()
        hours = np.where(rows.times.is_wall, instants // _HOUR, -1)
        edges = [0, *(np.flatnonzero(hours[1:] != hours[:-1]) + 1).tolist(), len(hours)]
        for start, end in pairwise(edges):
            if (hour := int(hours[start])) < 0:
                continue
            before, after = _offsets(hour)
            if before < after:
                message = _("Kyiv's clocks skip this time. If the times are not Kyiv's, add their offset.")
                raise unreadable([self._fault(rows, start, "no_such_time", message)])
            instants[start:end] -= before
            if before > after:
                previous = instants[start - 1] if start else self.last
                is_second_pass = np.logical_or.accumulate(np.diff(instants[start:end], prepend=previous) < 0)
                instants[start:end] += is_second_pass * (before - after)
                self._follow_repeated_hour(rows, start, hour, is_repeated=bool(is_second_pass[-1]))
        return instants

    def _follow_repeated_hour(self, rows: Rows, start: int, hour: int, *, is_repeated: bool) -> None:
        if self.unrepeated and self.unrepeated[0] != hour:
            self._doubt_unrepeated_hour()
        message = _(
            "The hour that Kyiv's clocks repeat comes only once, and was read as the first of the two. Add offsets to be sure."
        )
        first = self.unrepeated or (hour, self._fault(rows, start, "unrepeated_hour", message))
        self.unrepeated = None if is_repeated else first

    def _doubt_unrepeated_hour(self) -> None:
        if self.unrepeated:
            self.doubts.add(self.unrepeated[1])
        self.unrepeated = None

    def _check_years(self, rows: Rows, seconds: Integers) -> None:
        if seconds.min() < _YEARS.start or seconds.max() >= _YEARS.stop:
            at = ((seconds < _YEARS.start) | (seconds >= _YEARS.stop)).argmax()
            raise unreadable([self._fault(rows, at, "out_of_range", _("Check the year."))])

    def _check_order(self, rows: Rows, instants: Integers) -> None:
        steps = np.diff(instants, prepend=self.last)
        if len(backwards := np.flatnonzero(steps < 0)):
            at = backwards[0]
            message = _(
                "The times are not in order: %(time)s comes after %(earlier)s. Sort the rows by time."
            )
            found = {
                "time": time_text(instants[at] // NANO),
                "earlier": time_text((instants[at] - steps[at]) // NANO),
            }
            raise unreadable([self._fault(rows, at, "unsorted_times", message % found)])
        if len(doubled := np.flatnonzero(steps == 0)):
            message = _("The time %s is doubled, and its first row counts.") % time_text(
                instants[doubled[0]] // NANO
            )
            self.doubts.add(self._fault(rows, doubled[0], "doubled_time", message), len(doubled))

    def _check_days(self, rows: Rows, seconds: Integers) -> None:
        self.first_second = self.first_second or int(seconds[0])
        if self.days:
            start, stop = day_seconds(self.days[0]).start, day_seconds(self.days[1]).stop
            if (outside := (seconds < start - MARGIN_SECONDS) | (seconds >= stop + MARGIN_SECONDS)).any():
                message = _("%(time)s is outside the days that the file is for, %(days)s.")
                found = {"time": time_text(seconds[outside.argmax()]), "days": formats.period(*self.days)}
                raise unreadable([self._fault(rows, outside.argmax(), "other_day", message % found)])
        if seconds[-1] - self.first_second > limits.MAX_DAYS * 24 * SECONDS_PER_HOUR:
            raise limits.too_large()
