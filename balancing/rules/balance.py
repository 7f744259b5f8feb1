"""A report's totals. Credits and debits are two sales, each with its own VAT (a reading)."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple, Self

from core.rules.totals import Totals


class Balance(NamedTuple):
    credit: Totals
    """Owed to the party."""
    debit: Totals
    """Owed by it, as a positive sum."""

    @classmethod
    def of(cls, amounts: Sequence[int], vat_rate: Decimal) -> Self:
        credit = sum(amount for amount in amounts if amount > 0)
        return cls(Totals.of(credit, vat_rate), Totals.of(credit - sum(amounts), vat_rate))

    @property
    def totals(self) -> Totals:
        """Negative where the party pays."""
        return self.credit.less(self.debit)
