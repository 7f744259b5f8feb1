from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from billing.acts.lost_signatures import doubts_about_new_signature
from billing.cases.models import Case
from billing.orders.debts import payables
from billing.payments.models import Unallocated
from billing.payments.selectors import open_accounts
from billing.payments.unallocated import unallocated_money
from billing.setoffs.models import SetOff
from core.accounts.models import User
from core.accounts.selectors import seen_by
from core.rules import formats
from core.rules.refusals import Fault


class DueDebt(NamedTuple):
    case: Case
    is_operators_debt: bool
    amount: int
    doubts: list[Fault]
    """For an officer's eyes."""


def due_debts(company_id: UUID | None, now: datetime) -> list[DueDebt]:
    """What is payable or to be returned, in the companies that both owe and are owed.

    What is in a payment order is left out, since the bank may be paying it.
    """
    companys, received = [], list(unallocated_money().filter(amount__gt=0))
    for account in open_accounts(now, own_bank=False):
        case = account.case
        amount = account.overpaid if case.operator_pays else account.payable
        if amount and company_id in (None, case.provider_id):
            unpaid = (debt.act for debt in account.debts if debt.unpaid)
            doubts = [doubt for act in unpaid for doubt in doubts_about_new_signature(act)]
            doubts += _doubts_about_received(case, amount, received)
            companys.append(DueDebt(case, False, amount, [*doubts, *case.kind.doubts_before_payment(case)]))
    debtors = {debt.case.provider_id for debt in companys}
    operators = [
        DueDebt(each.case, True, each.amount, each.flags)
        for each in (payables(now) if debtors else [])
        if each.amount and each.case.provider_id in debtors
    ]
    creditors = {debt.case.provider_id for debt in operators}
    return [*operators, *(debt for debt in companys if debt.case.provider_id in creditors)]


def _doubts_about_received(case: Case, debt: int, received: list[Unallocated]) -> list[Fault]:
    """Money of no known company counts if it has the debt's sum."""
    amount = sum(
        money.left
        for money in received
        if money.company_id == case.provider_id or (money.company_id is None and money.left == debt)
    )
    message = _("%s UAH has come in and is unallocated. The company may have paid its debt with it.")
    return [Fault(code="received_ahead", message=message % formats.uah(amount))] if amount else []


def set_offs_for(user: User) -> QuerySet[SetOff]:
    rows = SetOff.objects.select_related("company", "operators_debt__provider", "companys_debt__provider")
    return seen_by(user, rows, company="company")


def set_off_for(user: User, set_off_id: UUID) -> SetOff:
    return get_object_or_404(set_offs_for(user), pk=set_off_id)
