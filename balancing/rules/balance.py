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
    taxed: tuple[int, int]
    """The parts of both on which VAT is reckoned."""

    @classmethod
    def of(cls, amounts: Sequence[int], vat_rate: Decimal, taxed: Sequence[int] | None = None) -> Self:
        """`taxed` are the amounts that bear VAT, where not all do."""
        nets = _both_ways(amounts)
        bases = nets if taxed is None else _both_ways(taxed)
        vats = (Totals.of(base, vat_rate).vat for base in bases)
        credit, debit = (Totals(net, vat, net + vat) for net, vat in zip(nets, vats, strict=True))
        return cls(credit, debit, bases)

    @property
    def totals(self) -> Totals:
        """Negative where the party pays."""
        return self.credit.less(self.debit)


def debits(amounts: Sequence[int]) -> list[int]:
    """The operator's sales, which bear VAT even if the party pays none on its own."""
    return [min(amount, 0) for amount in amounts]


def _both_ways(amounts: Sequence[int]) -> tuple[int, int]:
    credit = sum(amount for amount in amounts if amount > 0)
    return credit, credit - sum(amounts)
