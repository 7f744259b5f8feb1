"""Passes transfers on to the operator's books. Money may move before its act binds, and then waits for it."""

from datetime import datetime
from functools import partial

from balancing.escrow.models import Transfer
from billing.cases.models import Case
from billing.payments.services import record_moved
from billing.rules.flow import BINDING


def post_transfers(case: Case, *, now: datetime) -> None:
    """With the case locked."""
    if not case.acts.filter(state__in=BINDING).exists():
        return
    moved = Transfer.objects.filter(bill__case=case, paid_date__isnull=False).select_related(
        "payment", "booked_by"
    )
    for each in moved.order_by("paid_date", "number"):
        assert each.paid_date
        assert each.booked_by
        amount = -case.outward * each.to_operator
        record = partial(record_moved, case=case, by=each.booked_by, now=now)
        if each.payment is None and not each.returned_date:
            each.payment = record(amount=amount, day=each.paid_date, reference=each.number)
            each.save(update_fields=["payment"])
        elif each.payment and each.returned_date and each.payment.stands:
            reason = f"Повернено банком {each.returned_date:%d.%m.%Y}, {each.number}"
            record(amount=-amount, day=each.returned_date, reference=reason, reverses=each.payment)
