"""Where an entry's money is now, after all that has happened to it since it was booked."""

from dataclasses import dataclass
from typing import Self

from django.db.models import QuerySet

from billing.bank.models import BankEntry
from billing.payments.models import Payment, Unallocated


def entries_in_full() -> QuerySet[BankEntry]:
    return BankEntry.objects.select_related("reversal", "reverses").prefetch_related(
        "bookings__payment__case__provider",
        "bookings__payment__reversal",
        "bookings__kept__payments__case__provider",
        "bookings__kept__payments__reversal",
        "bookings__kept__releases",
    )


def as_in_statement(payment: Payment) -> int:
    return -payment.case.outward * payment.amount


@dataclass(frozen=True)
class Placing:
    entry: BankEntry
    payments: list[Payment]
    """Those that stand."""
    kept: list[Unallocated]

    @classmethod
    def of(cls, entry: BankEntry) -> Self:
        """For a row of `entries_in_full`."""
        kept = [each.kept for each in entry.bookings.all() if each.kept]
        payments = [each.payment for each in entry.bookings.all() if each.payment]
        payments += [payment for money in kept for payment in money.payments.all()]
        return cls(entry, [payment for payment in payments if payment.stands], kept)

    @classmethod
    def load(cls, entry: BankEntry) -> Self:
        return cls.of(entries_in_full().get(pk=entry.pk))

    @property
    def unallocated(self) -> int:
        return sum(money.left for money in self.kept)

    @property
    def is_reversed(self) -> bool:
        """It and another entry cancel out."""
        return self.entry.reverses_id is not None or hasattr(self.entry, "reversal")

    @property
    def other_business(self) -> int:
        placed = self.unallocated + sum(map(as_in_statement, self.payments))
        return 0 if self.is_reversed else self.entry.amount - placed
