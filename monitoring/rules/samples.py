"""Telemetry in memory: columns of whole numbers, so that no float decides anything."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.rules.trading_time import DAY, day_end, day_start, kyiv_date

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

MISSING = -(2**62)
"""Stands for no reading."""


def second_of(instant: datetime) -> int:
    return int(instant.timestamp())


def instant_of(second: int | np.integer) -> datetime:
    return datetime.fromtimestamp(int(second), UTC)


def day_seconds(day: date) -> range:
    return range(second_of(day_start(day)), second_of(day_end(day)))


@dataclass(frozen=True, eq=False)
class Samples:
    """In time order, with at most one in a second."""

    second: Integers
    """Since 1970, in UTC."""
    frequency: Integers
    """µHz."""
    power: Integers
    setpoint: Integers
    """Watts."""

    @classmethod
    def none(cls) -> Self:
        return cls(*np.zeros((4, 0), dtype=np.int64))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Where two parts have the same second, the one that is listed first counts."""
        parts = [part for part in parts if len(part)]
        if len(parts) <= 1:
            return parts[0] if parts else cls.none()
        whole = cls(*map(np.concatenate, zip(*(part.columns for part in parts), strict=True)))
        if all(earlier.second[-1] < later.second[0] for earlier, later in pairwise(parts)):
            return whole
        return whole[np.unique(whole.second, return_index=True)[1]]

    @property
    def columns(self) -> tuple[Integers, Integers, Integers, Integers]:
        return self.second, self.frequency, self.power, self.setpoint

    def __len__(self) -> int:
        return len(self.second)

    def __getitem__(self, which: slice | Mask | Integers) -> Self:
        return type(self)(*(column[which] for column in self.columns))

    def during(self, seconds: range) -> Self:
        return self[slice(*np.searchsorted(self.second, (seconds.start, seconds.stop)))]

    def each_second(self, seconds: range, step: int = 1) -> Self:
        """One for every second. A sample holds for `step` seconds or until the next, and the rest are missing."""
        given = self.during(range(seconds.start - step + 1, seconds.stop))
        if step == 1 and len(given) == len(seconds):
            return given
        every = np.arange(seconds.start, seconds.stop)
        values = np.full((3, len(every)), MISSING)
        # The freshest sample is written last.
        for age in reversed(range(step)):
            held = given.during(range(seconds.start - age, seconds.stop - age))
            at = held.second + (age - seconds.start)
            for row, column in zip(values, held.columns[1:], strict=True):
                row[at] = column
        return type(self)(every, *values)


def by_day(batches: Iterable[Samples]) -> Iterator[tuple[date, Samples]]:
    """Every Kyiv day from the first sample's to the last's, however the batches are cut. They come in order."""
    day: date | None = None
    parts: list[Samples] = []
    for batch in filter(len, batches):
        day = day or kyiv_date(instant_of(batch.second[0]))
        while batch.second[-1] >= day_seconds(day).stop:
            yield day, Samples.joined([*parts, batch.during(day_seconds(day))])
            day, parts = day + DAY, []
        parts.append(batch.during(day_seconds(day)))
    if day:
        yield day, Samples.joined(parts)
