"""How late a debt is, and what the delay costs under article 625 of the Civil Code."""

from calendar import isleap
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from core.rules.amounts import round_half_up
from core.rules.trading_time import DAY, days_from

YEARLY_PERCENT = 3


class PaymentTerm(NamedTuple):
    event_date: date
    started_date: date
    late_date: date
    """The first day that is too late."""
    dropped_date: date | None
    """When the debt was paid or stopped being payable, or its term was replaced."""


class Delay(NamedTuple):
    late_date: date
    first_date: date
    end_date: date
    """Excluded."""


def delays(terms: Sequence[PaymentTerm]) -> Iterator[Delay]:
    """The days on which an unpaid debt was late, from its terms in the order in which they started."""
    for place, term in enumerate(terms):
        first, end = term.late_date, term.dropped_date or date.max
        if place and terms[place - 1].event_date >= term.event_date:
            first = max(first, term.started_date)
        if later := next(iter(terms[place + 1 :]), None):
            # A new invoice counts the term from a new day, and the delay until that day stays.
            end = min(end, later.event_date if later.event_date > term.event_date else later.started_date)
        if first < end:
            yield Delay(term.late_date, first, end)


def days_late(terms: Sequence[PaymentTerm], day: date) -> int:
    """At the end of `day`, by the term that stood then."""
    standing = (each for each in delays(terms) if each.first_date <= day < each.end_date)
    return next(((day - each.late_date).days + 1 for each in standing), 0)


class Ageing(NamedTuple):
    """Kopecks, by days past the term."""

    not_overdue: int = 0
    days_1_30: int = 0
    days_31_60: int = 0
    days_61_90: int = 0
    over_90_days: int = 0

    @classmethod
    def of(cls, debts: Sequence[tuple[int, int]]) -> "Ageing":
        """Each debt is a sum and its days late."""
        sums = [0] * len(cls._fields)
        for amount, days in debts:
            sums[min((days + 29) // 30, len(sums) - 1)] += amount
        return cls(*sums)

    @property
    def total(self) -> int:
        return sum(self)

    @property
    def overdue(self) -> int:
        return self.total - self.not_overdue


class Accrual(NamedTuple):
    """Days in one year over which one sum was overdue."""

    first_date: date
    last_date: date
    unpaid: int

    @property
    def days(self) -> int:
        return (self.last_date - self.first_date).days + 1

    @property
    def days_in_year(self) -> int:
        return 366 if isleap(self.first_date.year) else 365

    @property
    def interest(self) -> int:
        return round_half_up(Fraction(self.unpaid * YEARLY_PERCENT * self.days, 100 * self.days_in_year))


def accruals(
    terms: Sequence[PaymentTerm],
    payments: Sequence[tuple[date, int]],
    *,
    debt: int,
    earlier_debts: int,
    since: date,
    until: date,
) -> Iterator[Accrual]:
    """`payments` are the whole case's, and go to its earlier debts first. The day of payment is no day of delay."""

    def standing(day: date) -> tuple[int, int]:
        paid = sum(amount for paid_date, amount in payments if paid_date <= day)
        return day.year, max(min(earlier_debts + debt - paid, debt), 0)

    for delay in delays(terms):
        days = days_from(max(delay.first_date, since), min(delay.end_date - DAY, until))
        for (_year, unpaid), alike in groupby(days, standing):
            if unpaid and (run := list(alike)):
                yield Accrual(run[0], run[-1], unpaid)
