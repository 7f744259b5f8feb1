"""Payment orders (8.3, 8.4)."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from uuid import UUID

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES, Case
from billing.orders import events
from billing.orders.debts import Payable, payables, seal, total
from billing.orders.models import OrderLine, PaymentOrder
from billing.orders.progress import progress_at
from billing.rules.bank.sharing import pro_rata
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import caution
from core.db.locks import lock, locked
from core.installation.models import OperatorProfile
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import kyiv_date

_FURTHEST = timedelta(days=30)


@transaction.atomic
def make_order(
    *,
    case_ids: Collection[UUID],
    actor: User,
    now: datetime,
    day: date | None = None,
    funds: int | None = None,
    seals: Mapping[UUID, str] | None = None,
) -> PaymentOrder:
    """For what is payable in each case and in no order yet. `seals` are of the debts as the person saw them."""
    require(actor, Permission.SETTLE)
    day = _checked_day(day, now)
    if funds is not None and funds <= 0:
        raise invalid("funds", _("Give a number above 0."))
    payer = OperatorProfile.load()
    if not (payer.name and payer.edrpou and payer.iban):
        message = _(
            "An administrator must first enter the operator's name, EDRPOU code and IBAN under Settings."
        )
        raise OutOfOrder("operator_details_missing", message)
    lock(SEVERAL_CASES)
    debts = _chosen_debts(case_ids, seals, now)
    caution(replace(flag, party=str(debt.case)) for debt in debts for flag in debt.flags)

    serial = (PaymentOrder.objects.aggregate(last=Max("serial"))["last"] or 0) + 1
    order = PaymentOrder.objects.create(
        serial=serial,
        number=f"RZ{serial:05d}",
        date=day,
        funds=funds if funds and funds < total(debts) else None,
        payer_name=payer.name,
        payer_edrpou=payer.edrpou,
        payer_iban=payer.iban,
        created_by=actor,
        created_at=now,
    )
    shares = pro_rata([debt.amount for debt in debts], funds or total(debts))
    paid = [(debt, share) for debt, share in zip(debts, shares, strict=True) if share]
    lines = OrderLine.objects.bulk_create(_line(order, at, *each) for at, each in enumerate(paid, 1))
    details = {line.number: {"iban": line.payee_iban, "amount": uah_text(line.amount)} for line in lines}
    record(events.ORDER_MADE, subject=order, actor=actor, now=now, details=details)
    return order


def _checked_day(day: date | None, now: datetime) -> date:
    today = kyiv_date(now)
    if day and not today <= day <= today + _FURTHEST:
        raise invalid("date", _("Give a date from today to %s.") % formats.day(today + _FURTHEST))
    return day or today


def _chosen_debts(
    case_ids: Collection[UUID], seals: Mapping[UUID, str] | None, now: datetime
) -> list[Payable]:
    if not case_ids:
        raise invalid("cases", _("Choose at least one debt."))
    for case_id in case_ids:
        lock(case_id)
    debts = {debt.case.pk: debt for debt in payables(now) if debt.case.pk in case_ids}
    for case_id in case_ids:
        if case_id not in debts:
            label = Case.objects.filter(pk=case_id).first() or case_id
            raise OutOfOrder(
                "nothing_payable", _("The operator has nothing to pay now for %s.") % label, clause="8.3"
            )
        debt = debts[case_id]
        if not debt.amount:
            message = _(
                "The whole debt for %(case)s is already in order %(number)s. If the bank won't pay that order, cancel it first."
            )
            numbers = ", ".join(each.line.order.number for each in debt.unconfirmed)
            raise OutOfOrder("already_ordered", message % {"case": debt.case, "number": numbers})
        if seals is not None and seals.get(case_id) != seal(debt):
            message = _(
                "The sum or the account for %s has changed since you opened the page. Check it again."
            )
            raise OutOfOrder("debt_changed", message % debt.case)
        if not (debt.iban and debt.case.provider.edrpou):
            raise OutOfOrder(
                "no_account", _("%s has given no IBAN or EDRPOU code.") % debt.case.provider.name
            )
    return list(debts.values())


def _line(order: PaymentOrder, position: int, debt: Payable, amount: int) -> OrderLine:
    number = f"{order.number}-{position:03d}"
    return OrderLine(
        order=order,
        position=position,
        number=number,
        case=debt.case,
        amount=amount,
        payee_name=debt.case.provider.name,
        payee_edrpou=debt.case.provider.edrpou,
        payee_iban=debt.iban,
        purpose=debt.purpose(number, amount),
        payments_before=len(debt.account.payments),
    )


@transaction.atomic
def cancel_order(*, order: PaymentOrder, reason: str, actor: User, now: datetime) -> None:
    """Frees the debts of its unconfirmed lines for another order. It recalls nothing from the bank."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    if not progress_at(locked(order).pk).is_open:
        raise OutOfOrder("order_closed", _("No line of this order is waiting for the bank."))
    order.cancel_reason = required_text(reason, field="reason", message=_("Say why the bank won't pay it."))
    order.cancelled_at = now
    order.save()
    record(events.ORDER_CANCELLED, subject=order, actor=actor, now=now, reason=order.cancel_reason)
