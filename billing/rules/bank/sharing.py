"""Funds that are too short for all debts (8.4)."""

from collections.abc import Sequence
from fractions import Fraction

from core.rules.amounts import round_half_up
from core.rules.totals import Totals


def pro_rata(debts: Sequence[int], funds: int) -> list[int]:
    """Each debt's part, in kopecks that add up to the funds exactly, and never above the debt.

    Reading: the odd kopecks go to the largest remainders, and among equal ones to the earlier debt.
    """
    total = sum(debts)
    if funds >= total:
        return list(debts)
    parts = [divmod(funds * debt, total) for debt in debts]
    odd = funds - sum(whole for whole, _remainder in parts)
    rounded_up = set(sorted(range(len(parts)), key=lambda at: -parts[at][1])[:odd])
    return [whole + (at in rounded_up) for at, (whole, _remainder) in enumerate(parts)]


def vat_in(amount: int, *, owed: Totals, paid_before: int) -> int:
    """The VAT in a part of a debt. That of all its parts adds up to the debt's own."""
    before, after = (
        round_half_up(Fraction(owed.vat * paid, owed.gross)) for paid in (paid_before, paid_before + amount)
    )
    return after - before
