"""When a BRP gets an unscheduled report (7.3.1). Reading: shortages are compared as means a day."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from balancing.rules.statement import Period

LEAST_RISE = Fraction(15, 100)


class Shortage(NamedTuple):
    period: Period
    net: int
    """Watt-hours of shortage less surplus."""

    @property
    def daily(self) -> Fraction:
        return Fraction(self.net, (self.period.last_date - self.period.first_date).days + 1)


def has_risen(recent: Shortage, references: Iterable[Shortage | None]) -> bool:
    """`references` are the last reported decade and month. Without either, the guarantee's test is enough."""
    known = list(references)
    if None in known:
        return True
    return recent.net > 0 and all(recent.daily >= each.daily * (1 + LEAST_RISE) for each in known if each)
