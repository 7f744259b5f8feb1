"""Transfers and refunds as payment orders (7.2.1, 7.3)."""

from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.db.models import Max
from django.urls import reverse
from django.utils.translation import gettext as _

from balancing.escrow.models import IS_WAITING, Order, Refund, Transfer
from balancing.escrow.positions import load_escrows, waiting_sums
from balancing.escrow.wording import account_of, account_of_operator, wording_of
from balancing.orders import events
from balancing.orders.due import Due, Purpose, due_transfers, follow_orders, free_to_return
from balancing.parties.models import Market, Party
from balancing.parties.selectors import accountants_of, held
from balancing.standing.following import follow_parties
from billing.cases.models import SEVERAL_CASES
from billing.payments.following import sum_text
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import lock
from core.deadlines import services as deadlines
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder, required_text


@transaction.atomic
def request_refund(*, party: Party, amount: int, actor: User, now: datetime) -> Refund:
    require(actor, Permission.ACCOUNT, company_id=party.provider_id)
    held([party.pk])
    if party.refunds.filter(ended_at=None).exists():
        raise OutOfOrder("refund_waiting", _("Your earlier request is still with the operator."))
    free = free_to_return(load_escrows([party.pk], now=now)[party.pk], waiting_sums([party.pk]))
    if not 0 < amount <= free:
        raise invalid(
            "amount",
            _("Give a sum above 0, and at most the %s UAH that is free.") % formats.uah(free),
            code="above_free",
        )
    term = deadlines.start(events.RETURN_FUNDS, subject=party, url=reverse("balancing-orders"), now=now)
    refund = party.refunds.create(amount=amount, deadline=term, created_by=actor, created_at=now)
    told = {"reason": sum_text(amount), "notify": staff_with(Permission.SETTLE), "due_at": term.due_at}
    record(events.REFUND_ASKED, subject=party, actor=actor, now=now, **told)  # type: ignore[arg-type]
    return refund


@transaction.atomic
def make_order(*, keys: Collection[str] | None = None, actor: User, now: datetime) -> Order | None:
    """For the chosen lines, or all that are due. None if they were only requests with nothing left to return."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    market, due = Market.load(), {each.key: each for each in due_transfers(now) if not each.obstacle}
    if keys is not None and not due.keys() >= set(keys):
        raise OutOfOrder(
            "debt_changed", _("The sums have changed since you opened the page. Check them again.")
        )
    if not (chosen := [each for key, each in due.items() if keys is None or key in keys]):
        raise OutOfOrder("nothing_payable", _("Choose at least one transfer that is due."))

    order = None
    if paying := [each for each in chosen if each.amount]:
        serial = (Order.objects.aggregate(last=Max("serial"))["last"] or 0) + 1
        order = Order.objects.create(serial=serial, created_by=actor, created_at=now)
        operator = account_of_operator(market)
        lines = Transfer.objects.bulk_create(
            _line(order, at, each, operator) for at, each in enumerate(paying, 1)
        )
        details = {
            each.number: {"iban": each.payee["account"], "amount": uah_text(each.amount)} for each in lines
        }
        record(events.ORDER_MADE, subject=order, actor=actor, now=now, details=details)
    follow_orders(now=now)
    held(each.party.pk for each in chosen)
    for each in chosen:
        if each.refund:
            line = lines[paying.index(each)] if each.amount else None
            _end_refund(each.refund, line, actor, now)
    follow_parties([each.party.pk for each in chosen], now=now)
    return order


def _line(order: Order, position: int, due: Due, operator: dict[str, str]) -> Transfer:
    party, number = due.party, f"{order}-{position:04d}"
    escrow, own = account_of(party, party.escrow_iban), account_of(party, party.provider.iban)
    payer, payee = {
        Purpose.COLLECTION: (escrow, operator),
        Purpose.CREDIT: (operator, own),
        Purpose.REFUND: (escrow, own),
    }[due.purpose]
    if not (payee["account"] and payee["edrpou"]):
        raise OutOfOrder("no_account", _("%s has given no IBAN or EDRPOU code.") % payee["name"])
    return Transfer(
        number=number,
        order=order,
        party=party,
        bill=due.bill,
        purpose=due.purpose,
        amount=due.amount,
        payer=payer,
        payee=payee,
        wording=wording_of(number, due.purpose, party, due.bill, due.amount),
        created_by=order.created_by,
        created_at=order.created_at,
    )


def _end_refund(refund: Refund, line: Transfer | None, actor: User, now: datetime) -> None:
    refund.transfer, refund.ended_at = line, now
    refund.save()
    deadlines.meet(refund.deadline, now=now)
    event, reason = (events.REFUND_ORDERED, sum_text(line.amount)) if line else (events.REFUND_DECLINED, "")
    readers = accountants_of([refund.party])[refund.party]
    record(event, subject=refund.party, actor=actor, now=now, reason=reason, notify=readers)


@transaction.atomic
def cancel_transfers(*, transfers: Collection[Transfer], reason: str, actor: User, now: datetime) -> None:
    """Frees their sums for another order or claim. It recalls nothing from the bank."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    waiting = list(
        Transfer.objects.filter(IS_WAITING, pk__in=[each.pk for each in transfers]).select_related("party")
    )
    if not waiting:
        raise OutOfOrder("order_closed", _("No line of this order is waiting for the bank."))
    reason = required_text(reason, field="reason", message=_("Say why the bank won't pay it."))
    for each in waiting:
        each.cancelled_at, each.cancel_reason = now, reason
        each.save()
        readers = accountants_of([each.party])[each.party] if each.purpose == Purpose.REFUND else ()
        record(events.TRANSFER_CANCELLED, subject=each, actor=actor, now=now, reason=reason, notify=readers)
    follow_orders(now=now)
    follow_parties([each.party_id for each in waiting], now=now)
