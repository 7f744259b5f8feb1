"""What the operator can order to be paid now, and what speaks against it. Paying twice is the fault to fear."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.utils.translation import gettext as _

from billing.acts.lost_signatures import doubts_about_new_signature
from billing.cases.models import Case
from billing.orders.progress import UNCONFIRMED, OrderState, Tracked, lines_by_case
from billing.payments.account import Account
from billing.payments.selectors import open_accounts
from billing.payments.unallocated import unallocated_money
from billing.rules.bank.orders import purpose_of
from billing.rules.bank.sharing import vat_in
from core.rules import formats
from core.rules.refusals import Fault


def owed_to_company(account: Account) -> int:
    """A debt that is payable, or an overpayment to return."""
    return account.payable if account.case.operator_pays else account.overpaid


@dataclass(frozen=True)
class Payable:
    account: Account
    unconfirmed: list[Tracked]
    """Its lines in earlier orders."""
    paid_ahead: int
    """What has gone to the company and is still unallocated, less what has come from it."""

    @property
    def case(self) -> Case:
        return self.account.case

    @property
    def owed(self) -> int:
        return owed_to_company(self.account)

    @property
    def ordered(self) -> int:
        return sum(line.amount for line, state in self.unconfirmed if state == OrderState.WAITING)

    @property
    def amount(self) -> int:
        """The most that a new order takes."""
        return max(self.owed - self.ordered, 0)

    @property
    def due_at(self) -> datetime | None:
        terms = (debt.act.payment_deadline for debt in self.account.debts if debt.unpaid and debt.is_payable)
        return min((term.due_at for term in terms if term), default=None)

    @property
    def iban(self) -> str:
        """That of the latest invoice to be paid."""
        invoices = [debt.act.invoice for debt in self.account.debts if debt.unpaid and debt.is_payable]
        return invoices[-1].iban if invoices and invoices[-1] else self.case.provider.iban

    @cached_property
    def flags(self) -> list[Fault]:
        signatures = (doubts_about_new_signature(debt.act) for debt in self.account.debts if debt.unpaid)
        own = [Fault(code=code, message=message) for code, message in self._own_flags()]
        return [
            *own,
            *(doubt for doubts in signatures for doubt in doubts),
            *self.case.kind.doubts_before_payment(self.case),
        ]

    def _own_flags(self) -> Iterator[tuple[str, str]]:
        for line, _state in self.unconfirmed:
            message = _("%(sum)s UAH is already in order %(number)s, which no statement has confirmed.")
            yield "already_ordered", message % {"sum": formats.uah(line.amount), "number": line.order.number}
        if self.paid_ahead:
            message = _("%s UAH has gone to this company and is unallocated. It may be for this debt.")
            yield "paid_ahead", message % formats.uah(self.paid_ahead)
        if self.iban != self.case.provider.iban:
            message = _("The invoice asks for payment to %(old)s, but the company's account is now %(new)s.")
            yield "account_changed", message % {"old": self.iban, "new": self.case.provider.iban}

    def purpose(self, number: str, amount: int) -> str:
        """Payments go to the oldest act first, after what is already ordered."""
        service = self.case.kind.wording.short
        if not self.case.operator_pays:
            act = self.account.signed[-1].issued
            totals = next((each.issued.totals for each in self.account.signed if each.issued.gross), None)
            vat = vat_in(amount, owed=totals, paid_before=0) if totals else 0
            return purpose_of(number, what=f"Повернення переплати за {service}", acts=[act.number], vat=vat)
        acts, vat, skipped, left = [], 0, self.ordered, amount
        for debt in self.account.debts:
            ordered = min(skipped, debt.unpaid)
            part = min(left, debt.unpaid - ordered)
            skipped, left = skipped - ordered, left - part
            if part:
                acts.append(debt.act)
                before = debt.owed.gross - debt.withheld - debt.unpaid + ordered
                vat += vat_in(part, owed=debt.owed, paid_before=before)
        return purpose_of(
            number,
            what=f"{'Часткова оплата' if amount < self.amount else 'Оплата'} за {service}",
            acts=[act.issued.number for act in acts],
            invoices=[act.invoice.number for act in acts if act.invoice],
            vat=vat,
        )


def payables(now: datetime) -> list[Payable]:
    """The oldest first."""
    accounts = [account for account in open_accounts(now, own_bank=False) if owed_to_company(account)]
    lines = lines_by_case(account.case.pk for account in accounts)
    ahead: dict[object, int] = defaultdict(int)
    for money in unallocated_money().filter(company__isnull=False):
        ahead[money.company_id] -= money.left
    return [
        Payable(
            account,
            [each for each in lines[account.case.pk] if each.state in UNCONFIRMED],
            max(ahead[account.case.provider_id], 0),
        )
        for account in accounts
    ]


def seal(payable: Payable) -> str:
    """Changes with anything that would change its line, so that a form is taken only as it was shown."""
    return hashlib.sha256(f"{payable.amount} {payable.iban}".encode()).hexdigest()[:12]


def total(debts: Sequence[Payable]) -> int:
    return sum(each.amount for each in debts)
