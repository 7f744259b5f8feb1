"""What a case's signed acts leave to pay.

Each act states the whole period, so the case owes the last one's total and no hour is paid twice. A
correction upwards adds a debt of its own, one downwards reduces the latest debts, and payments go to the
earliest first.
"""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate, pairwise

from core.rules.terms import PAYMENT, Length, WorkingCalendar
from core.rules.totals import Totals
from core.rules.trading_time import day_start

NOTHING = Totals(0, 0, 0)


def debts(acts: Sequence[Totals]) -> list[Totals]:
    """What each act, in order of signing, adds to the case's total once later ones are allowed for."""
    return [
        upper.less(lower) for lower, upper in pairwise([NOTHING, *(acts[place] for place in bases(acts))])
    ]


def bases(acts: Sequence[Totals]) -> list[int]:
    """For each act, the place of the one whose total its debt reaches: the lowest from it on, and of equals the last."""
    return [
        min(reversed(range(first, len(acts))), key=lambda place: acts[place].gross)
        for first in range(len(acts))
    ]


def unpaid(owed: Sequence[int], paid: int) -> list[int]:
    return [max(min(total - paid, debt), 0) for debt, total in zip(owed, accumulate(owed), strict=True)]


def invoice_date(invoices: Sequence[tuple[date, str, int]]) -> date:
    """Of an act's invoices, each a date, an IBAN and a sum. A replacement counts only if it asks for something new."""
    later = [
        day
        for (_day, old_iban, old_sum), (day, iban, sum_) in pairwise(invoices)
        if iban != old_iban or sum_ > old_sum
    ]
    return max([invoices[0][0], *later])


def payment_event_date(
    calendar: WorkingCalendar,
    *,
    signed: date,
    invoiced: date,
    registered: date | None,
    span: Length = PAYMENT,
) -> date:
    """The later of signature and invoice (8.3), unless a tax invoice was registered after that term ended."""
    later = max(signed, invoiced)
    return registered if registered and day_start(registered) >= calendar.due_at(later, span) else later
