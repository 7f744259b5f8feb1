"""What a decade's signed acts leave to pay.

Each act states the whole decade, so the decade owes the last one's total and no hour is paid twice. A
correction upwards adds a debt of its own, one downwards reduces the latest debts, and payments go to the
earliest first.
"""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate, pairwise

from core.rules.terms import PAYMENT, WorkingCalendar
from core.rules.trading_time import day_start
from settlement.rules.statement import Totals

NOTHING = Totals(0, 0, 0)


def debts(acts: Sequence[Totals]) -> list[Totals]:
    """What each act, in order of signing, adds to the decade's total once later ones are allowed for."""
    lowest_since = [min(reversed(acts[first:]), key=lambda act: act.gross) for first in range(len(acts))]
    return [upper.less(lower) for lower, upper in pairwise([NOTHING, *lowest_since])]


def unpaid(owed: Sequence[int], paid: int) -> list[int]:
    return [min(max(total - paid, 0), debt) for debt, total in zip(owed, accumulate(owed), strict=True)]


def payment_event_date(calendar: WorkingCalendar, *, signed: date, invoiced: date, registered: date) -> date:
    """The later of signature and invoice (8.3), unless the tax invoice was registered after that term ended."""
    later = max(signed, invoiced)
    return registered if day_start(registered) >= calendar.due_at(later, PAYMENT) else later
