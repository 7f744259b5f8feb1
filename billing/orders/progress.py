"""What has become of orders and their lines."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple
from uuid import UUID

from django.db import models
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from billing.ledger.models import Book
from billing.orders.models import OrderLine, PaymentOrder
from billing.payments.models import Payment


class OrderState(models.TextChoices):
    WAITING = "waiting", _("Waiting for a statement")
    RECORDED = "recorded", _("Recorded, but in no statement yet")
    RETURNED = "returned", _("Returned by the bank")
    CANCELLED = "cancelled", _("Cancelled")
    PAID = "paid", _("Confirmed by a statement")

    @property
    def colour(self) -> str:
        return {"returned": "red", "cancelled": "grey", "paid": "green"}.get(self.value, "yellow")


UNCONFIRMED = (OrderState.WAITING, OrderState.RECORDED)


class Tracked(NamedTuple):
    line: OrderLine
    state: OrderState


@dataclass(frozen=True)
class Progress:
    order: PaymentOrder
    lines: list[Tracked]

    @property
    def state(self) -> OrderState:
        """That of its least advanced line."""
        states = {each.state for each in self.lines}
        return next(state for state in OrderState if state in states)

    @property
    def is_open(self) -> bool:
        return self.state in UNCONFIRMED


def lines_by_case(case_ids: Iterable[UUID]) -> dict[UUID, list[Tracked]]:
    ids = list(case_ids)
    payments: dict[UUID, list[Payment]] = defaultdict(list)
    standing = Payment.objects.filter(case__in=ids, reverses=None, reversal=None)
    for payment in standing.filter(through__in=[Book.BANK, Book.UNALLOCATED]).select_related("case"):
        payments[payment.case_id].append(payment)
    lines = OrderLine.objects.filter(case__in=ids).select_related("order").order_by("order__serial")
    tracked: dict[UUID, list[Tracked]] = defaultdict(list)
    # The confirmed lines take their payments first, so that an equal line doesn't pass for recorded.
    for line in sorted(lines, key=lambda line: line.paid_date is None):
        tracked[line.case_id].append(Tracked(line, _state(line, payments[line.case_id])))
    return tracked


def _state(line: OrderLine, payments: list[Payment]) -> OrderState:
    """Takes the line's own payment out of `payments`."""
    if line.returned_date:
        return OrderState.RETURNED
    if line.order.cancelled_at and not line.paid_date:
        return OrderState.CANCELLED
    later = (each for each in payments if each.number > line.payments_before)
    own = next((each for each in later if each.case.outward * each.amount == line.amount), None)
    if own:
        payments.remove(own)
    return OrderState.PAID if line.paid_date else OrderState.RECORDED if own else OrderState.WAITING


def orders() -> QuerySet[PaymentOrder]:
    return PaymentOrder.objects.select_related("created_by").prefetch_related("lines__case__provider")


def progress_of(*rows: PaymentOrder) -> list[Progress]:
    """For rows of `orders`."""
    tracked = lines_by_case({line.case_id for order in rows for line in order.lines.all()})
    states = {each.line.pk: each.state for lines in tracked.values() for each in lines}
    return [Progress(order, [Tracked(line, states[line.pk]) for line in order.lines.all()]) for order in rows]


def progress_at(id: UUID) -> Progress:
    return progress_of(get_object_or_404(orders(), pk=id))[0]
