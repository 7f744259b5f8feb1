"""A month's days and hours as array positions, and arrays as they are stored."""

import struct
import zlib
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from balancing.rules.statement import Period
from core.rules.trading_time import DAY, TradingHour, days_from, hours_in, month_later, trading_hours

Figures = NDArray[np.int64]
Mask = NDArray[np.bool_]

_HEAD, _FORMAT = struct.Struct("<BI"), 1


def pack(figures: Figures) -> bytes:
    """A format number, the length of a row, and the rows as little-endian 64-bit numbers under zlib."""
    return _HEAD.pack(_FORMAT, figures.shape[-1]) + zlib.compress(figures.astype("<i8").tobytes(), 1)


def unpack(stored: bytes | memoryview) -> Figures:
    _format, length = _HEAD.unpack_from(stored)
    return np.frombuffer(zlib.decompress(stored[_HEAD.size :]), "<i8").reshape(-1, length)


@dataclass(frozen=True)
class Month:
    first_date: date

    @cached_property
    def period(self) -> Period:
        return Period(self.first_date, month_later(self.first_date) - DAY)

    @cached_property
    def days(self) -> list[date]:
        return days_from(*self.period)

    @cached_property
    def hours(self) -> list[TradingHour]:
        return trading_hours(*self.period)

    @cached_property
    def starts(self) -> Figures:
        """The position of each day's first hour, and then the number of hours."""
        return np.array([0, *accumulate(map(hours_in, self.days))])

    @cached_property
    def lengths(self) -> Figures:
        return np.diff(self.starts)

    def day_span(self, period: Period) -> slice:
        """Of the period's days that lie in the month."""
        first, end = ((day - self.first_date).days for day in (period.first_date, period.last_date + DAY))
        return slice(min(max(first, 0), len(self.days)), min(max(first, end, 0), len(self.days)))

    def hour_span(self, period: Period) -> slice:
        days = self.day_span(period)
        return slice(int(self.starts[days.start]), int(self.starts[days.stop]))

    def mask(self, period: Period) -> Mask:
        mask = np.zeros(len(self.days), bool)
        mask[self.day_span(period)] = True
        return mask

    def by_hour(self, by_day: Mask) -> Mask:
        return by_day.repeat(self.lengths, axis=-1)

    def by_day(self, by_hour: Figures | Mask) -> Figures:
        return np.add.reduceat(by_hour, self.starts[:-1], axis=-1, dtype=np.int64)


@lru_cache(maxsize=4096)
def month_of(day: date) -> Month:
    return Month(day) if day.day == 1 else month_of(day.replace(day=1))


def months_of(period: Period) -> list[Month]:
    months = [month_of(period.first_date)]
    while months[-1].period.last_date < period.last_date:
        months.append(month_of(month_later(months[-1].first_date)))
    return months


def spans_of(days: list[date]) -> list[Period]:
    """Days in order, with those that follow each other made one period."""
    spans: list[Period] = []
    for day in days:
        if spans and spans[-1].last_date + DAY == day:
            spans[-1] = spans[-1]._replace(last_date=day)
        else:
            spans.append(Period(day, day))
    return spans
