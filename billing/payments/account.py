"""A case's money and stage, worked out from its acts and payments."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

from django.db import models
from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext_lazy as _

from billing.acts.models import Act
from billing.acts.selectors import acts_in_full
from billing.cases.models import Case
from billing.cases.pairs import Pair
from billing.payments.models import Payment
from billing.rules import debts as ledger
from billing.rules.flow import State
from core.rules.totals import Totals
from core.rules.trading_time import day_end

C = TypeVar("C", bound=Case)


class Stage(models.TextChoices):
    NO_AWARDS = "no_awards", _("No awards to settle")
    DELIVERY = "delivery", _("The period hasn't ended")
    INPUTS = "inputs", _("Waiting for inputs and the act")
    ISSUED = "issued", _("Waiting for the provider's signature")
    SUBMITTED = "submitted", _("With the operator for review")
    QUESTIONED = "questioned", _("Waiting for the provider's information")
    DRAWN_UP = "drawn_up", _("Waiting for the operator's signature")
    SENT = "sent", _("With the company for review")
    REFUSED = "refused", _("Act refused")
    CORRECTION = "correction", _("Needs a correcting act")
    CONTESTED = "contested", _("Waiting for corrected results to become final")
    SIGNATURE = "signature", _("Waiting for a valid signature")
    INVOICING = "invoicing", _("Waiting for the invoices")
    PAYMENT = "payment", _("Waiting for payment")
    PART_PAID = "part_paid", _("Paid in part")
    OVERDUE = "overdue", _("Payment overdue")
    OVERPAID = "overpaid", _("Waiting for a refund")
    PAID = "paid", _("Paid in full")


def with_accounts(cases: QuerySet[C]) -> QuerySet[C]:
    """With all that `Account.of` reads."""
    return cases.prefetch_related(
        Prefetch("acts", acts_in_full()), Prefetch("payments", Payment.objects.select_related("reversal"))
    )


class Debt(NamedTuple):
    act: Act
    owed: Totals
    unpaid: int
    """Without what is withheld."""
    withheld: int
    is_invoiced: bool
    is_payable: bool
    """It and every unpaid debt before it have their invoices and signatures."""


@dataclass(frozen=True)
class Account:
    case: Case
    acts: list[Act]
    payments: list[Payment]
    now: datetime

    @classmethod
    def of(cls, case: Case, now: datetime) -> Self:
        """For a row of `with_accounts`."""
        return cls(case, list(case.acts.all()), list(case.payments.all()), now)

    @classmethod
    def load(cls, case: Case, now: datetime) -> Self:
        rows = type(case).objects.select_related("provider", "act_deadline")
        return cls.of(with_accounts(rows).get(pk=case.pk), now)

    @cached_property
    def signed(self) -> list[Act]:
        """A disputed act is among them, since its figures apply until they are corrected."""
        return [act for act in self.acts if act.binds]

    @property
    def open_act(self) -> Act | None:
        return next((act for act in self.acts if act.is_open), None)

    @property
    def owed(self) -> Totals:
        return self.signed[-1].issued.totals if self.signed else ledger.NOTHING

    @property
    def paid(self) -> int:
        return sum(payment.amount for payment in self.payments)

    @property
    def due(self) -> int:
        """The signed act's sum, or less if the inputs in force no longer bear it out."""
        supported = self.case.supported_gross
        return self.owed.gross if supported is None else min(self.owed.gross, supported)

    @property
    def uncontested(self) -> int:
        """The same, once the corrections of results that are published become final."""
        uncontested = self.case.uncontested_gross
        return self.due if uncontested is None else min(self.due, uncontested)

    @property
    def outstanding(self) -> int:
        return max(self.uncontested - self.paid, 0)

    @property
    def withheld(self) -> int:
        """Signed for and unpaid, but not payable, since a correction takes it away or would."""
        return sum(debt.withheld for debt in self.debts)

    @property
    def overpaid(self) -> int:
        return max(self.paid - self.due, 0)

    @property
    def expected_refund(self) -> int:
        """What more is overpaid if the published corrections become final."""
        return max(self.paid - self.uncontested, 0) - self.overpaid

    @cached_property
    def debts(self) -> list[Debt]:
        owed = ledger.debts([act.issued.totals for act in self.signed])
        sums = [totals.gross for totals in owed]
        unpaid, withheld = (
            ledger.unpaid(sums, self.paid),
            ledger.unpaid(sums, max(self.paid, self.uncontested)),
        )
        debts, is_payable = [], True
        for act, totals, whole, held in zip(self.signed, owed, unpaid, withheld, strict=True):
            is_invoiced = not self.case.kind.needs_invoice or bool(
                act.invoice and (act.tax_invoice or not self.case.needs_tax_invoice)
            )
            # A company that pays can't put its debt off by keeping its own payment document back.
            waits = self.case.operator_pays and not is_invoiced
            is_payable &= whole == held or not (waits or act.lacks_signatures)
            debts.append(Debt(act, totals, whole - held, held, is_invoiced, is_payable))
        return debts

    def billable(self, act: Act) -> Totals:
        """What the act's invoice should ask for."""
        return next((debt.owed for debt in self.debts if debt.act == act), act.issued.difference)

    @property
    def payable(self) -> int:
        return sum(debt.unpaid for debt in self.debts if debt.is_payable)

    @property
    def overdue(self) -> int:
        dated = ((debt.unpaid, debt.act.payment_deadline) for debt in self.debts if debt.is_payable)
        return sum(unpaid for unpaid, deadline in dated if deadline and deadline.has_passed(self.now))

    @property
    def stage(self) -> Stage:
        if self.open_act:
            return Stage(self.open_act.state)
        if self.signed:
            in_order = {
                Stage.CORRECTION: self.case.needs_correction,
                Stage.OVERPAID: self.overpaid,
                Stage.OVERDUE: self.overdue,
                Stage.CONTESTED: self.uncontested < self.due,
                Stage.SIGNATURE: any(act.lacks_signatures for act in self.signed),
                Stage.PAID: not self.outstanding,
                Stage.INVOICING: not self.payable,
                Stage.PART_PAID: self.paid,
            }
            return next((stage for stage, holds in in_order.items() if holds), Stage.PAYMENT)
        if self.case.is_void:
            return Stage.NO_AWARDS
        if self.acts and self.acts[-1].state == State.REFUSED:
            return Stage.REFUSED
        return Stage.INPUTS if self.now >= day_end(self.case.last_date) else Stage.DELIVERY

    @property
    def colour(self) -> str:
        return _COLOURS.get(self.stage, "yellow")


_COLOURS = {
    Stage.NO_AWARDS: "grey",
    Stage.DELIVERY: "grey",
    Stage.SUBMITTED: "blue",
    Stage.PAYMENT: "blue",
    Stage.PART_PAID: "blue",
    Stage.REFUSED: "red",
    Stage.OVERDUE: "red",
    Stage.PAID: "green",
}


def accounts_of(pairs: list[Pair], *, now: datetime) -> list[tuple[Pair, Account, Account]]:
    """Each with the account of its pay, and that of its penalty."""
    ids = [each for pair in pairs for each in (pair.pk, pair.penalty_case_id)]
    cases = with_accounts(Case.objects.filter(pk__in=ids).select_related("provider"))
    accounts = {case.pk: Account.of(case, now) for case in cases}
    return [(pair, accounts[pair.pk], accounts[pair.penalty_case_id]) for pair in pairs]
