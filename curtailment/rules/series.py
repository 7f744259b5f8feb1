"""A meter's readings as one list, which is how they are stored. A month has thousands, and a command needs a few."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Self

from curtailment.rules.periods import MINUTE


class Series(Mapping[datetime, int]):
    """Watt-hours by the start of their period, in UTC. None in the list is a period without a reading."""

    def __init__(self, first_at: datetime, period_minutes: int, energies: Sequence[int | None]) -> None:
        self.first_at, self.period_minutes, self.energies = first_at, period_minutes, energies
        self.step = period_minutes * MINUTE

    @classmethod
    def of(cls, readings: Mapping[datetime, int], period_minutes: int) -> Self:
        first, step = min(readings), period_minutes * MINUTE
        count = (max(readings) - first) // step + 1
        return cls(first, period_minutes, [readings.get(first + index * step) for index in range(count)])

    def __getitem__(self, start: datetime) -> int:
        index, rest = divmod(start - self.first_at, self.step)
        if rest or not 0 <= index < len(self.energies) or (energy := self.energies[index]) is None:
            raise KeyError(start)
        return energy

    def __iter__(self) -> Iterator[datetime]:
        return (self.first_at + at * self.step for at, each in enumerate(self.energies) if each is not None)

    def __len__(self) -> int:
        return len(self.energies) - self.energies.count(None)


def energies(
    metering: Mapping[datetime, int], first: datetime, count: int, period_minutes: int
) -> list[int | None]:
    """Of `count` periods in a row, with None for a missing one."""
    if isinstance(metering, Series) and metering.period_minutes == period_minutes:
        index = (first - metering.first_at) // metering.step
        if 0 <= index <= len(metering.energies) - count:
            return list(metering.energies[index : index + count])
    return [metering.get(first + index * period_minutes * MINUTE) for index in range(count)]
