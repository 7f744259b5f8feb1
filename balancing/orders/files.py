"""An order's files. They hold only its lines that still wait, and only while those would move no more than is due."""

from datetime import datetime

from django.http import FileResponse
from django.utils.translation import gettext as _

from balancing.escrow.models import IS_WAITING, Order, Transfer
from balancing.escrow.positions import load_escrows, waiting_sums
from balancing.escrow.wording import account_of_operator
from balancing.orders.due import Purpose
from balancing.parties.models import Market
from billing.orders.files import order_file
from billing.rules.bank import orders as rules
from billing.rules.bank.statement import Party
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import kyiv_date


def why_not_to_send(order: Order, now: datetime) -> OutOfOrder | None:
    lines = list(order.transfers.filter(IS_WAITING).select_related("party__provider"))
    if not lines or order.transfers.filter(paid_date__isnull=False).exists():
        message = _("The order is cancelled, or paid in whole or in part. Sending it again would pay twice.")
        return OutOfOrder("order_closed", message)
    ids = {each.party_id for each in lines}
    escrows, waiting = load_escrows(ids, now=now), waiting_sums(ids)
    for line in lines:
        escrow, is_paid_out = escrows[line.party_id], line.purpose != Purpose.COLLECTION
        left = line.amount
        if line.bill_id:
            unpaid = sum(each.amount for each in escrow.parts_of(line.bill_id))
            owed = sum(each.owed_to_party for each in escrow.bills if each.id == line.bill_id)
            left = (owed if is_paid_out else unpaid) - waiting[line.bill_id, line.purpose]
        if left < 0 or (is_paid_out and line.payee["account"] != line.party.provider.iban):
            message = _(
                "The sum or the account of line %s has changed. Stop it at the bank, and cancel it here."
            )
            return OutOfOrder("debt_changed", message % line)
    return None


def _for_bank(line: Transfer) -> rules.Transfer:
    payer, payee = Party(**line.payer), Party(**line.payee)
    return rules.Transfer(id=line.number, payer=payer, payee=payee, amount=line.amount, purpose=line.wording)


def download_order(order: Order, extension: str, now: datetime) -> FileResponse:
    if refusal := why_not_to_send(order, now):
        raise refusal
    for_bank = rules.Order(
        id=str(order),
        created_at=order.created_at,
        date=kyiv_date(order.created_at),
        payer=Party(**account_of_operator(Market.load())),
        transfers=[_for_bank(each) for each in order.transfers.filter(IS_WAITING)],
    )
    return order_file(for_bank, extension)
