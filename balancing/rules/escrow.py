"""What an escrow account must hold, and how its money is spoken for (7.2.1, 7.3). Sums are kopecks with VAT.

Nothing here is stored: the position follows from the reports, the balance and what was paid.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property, reduce
from typing import NamedTuple
from uuid import UUID

from balancing.rules.balance import Balance
from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled


class ReportKind(Labelled):
    UNSCHEDULED = "unscheduled", gettext_noop("Unscheduled report")
    DECADE = "decade", gettext_noop("Decade report")
    MONTHLY = "monthly", gettext_noop("Monthly report")
    PRELIMINARY = "preliminary", gettext_noop("Preliminary correction report")
    CORRECTION = "correction", gettext_noop("Correction report")

    @property
    def has_act(self) -> bool:
        return self in (ReportKind.MONTHLY, ReportKind.CORRECTION)


def required_by(kind: ReportKind, balance: Balance, *, nets_decades: bool) -> int:
    """Reading: until the month is settled, credits take nothing off."""
    if kind is ReportKind.PRELIMINARY:
        return 0
    return max(-balance.totals.gross, 0) if kind.has_act or nets_decades else balance.debit.gross


class Demand(NamedTuple):
    """A report, as far as money goes."""

    id: UUID
    kind: ReportKind
    first_date: date
    required: int
    gross: int
    issued_at: datetime
    due_at: datetime

    def replaces(self, earlier: "Demand") -> bool:
        """Within one bill. An unscheduled report starts where its decade does."""
        return self.kind.has_act or self.first_date == earlier.first_date


class Bill(NamedTuple):
    """A month or one of its corrections: the reports that lead to one act, in order."""

    id: UUID
    demands: Sequence[Demand]
    paid: int
    """To the operator, by escrow, guarantor or otherwise, less what it has paid to the party."""

    @property
    def final(self) -> Demand | None:
        return next((each for each in self.demands if each.kind.has_act), None)

    @property
    def owed_to_party(self) -> int:
        return max(self.final.gross + self.paid, 0) if self.final else 0


class Part(NamedTuple):
    """A sum that is still to be transferred, under the term of the report that first required it."""

    bill_id: UUID
    demand: Demand
    amount: int
    held: int = 0

    @property
    def unfunded(self) -> int:
        return self.amount - self.held


def unpaid_parts(bill: Bill) -> list[Part]:
    parts: list[Part] = []
    for demand in bill.demands:
        replaced = [each for each in parts if demand.replaces(each.demand)]
        keeps_terms = demand.kind is ReportKind.UNSCHEDULED
        kept = _first(
            demand.required, (p for p in replaced if keeps_terms or p.demand.due_at <= demand.issued_at)
        )
        increase = demand.required - sum(each.amount for each in kept)
        parts = [*(each for each in parts if each not in replaced), *kept, Part(bill.id, demand, increase)]
        parts.sort(key=_age)
    # What was paid goes to the oldest, and so leaves the latest.
    return _first(sum(each.amount for each in parts) - max(bill.paid, 0), reversed(parts))[::-1]


def _first(amount: int, parts: Iterable[Part]) -> list[Part]:
    taken = []
    for part in parts:
        if (share := min(part.amount, amount)) > 0:
            taken.append(part._replace(amount=share))
            amount -= share
    return taken


def _age(part: Part) -> tuple[datetime, date, datetime]:
    return part.demand.issued_at, part.demand.first_date, part.demand.due_at


class Withdrawal(NamedTuple):
    """Money that the bank itself took from the account, such as a fee."""

    amount: int
    booked_at: datetime
    due_at: datetime


def _with_new_term(parts: list[Part], withdrawal: Withdrawal) -> list[Part]:
    """Reading: a funded sum never becomes overdue, so the gap that a withdrawal leaves in one has a term of its own."""
    left, renewed = withdrawal.amount, []
    for part in parts:
        demand = part.demand
        is_older = demand.issued_at <= withdrawal.booked_at and demand.due_at < withdrawal.due_at
        gap = min(part.unfunded, left) if is_older else 0
        left -= gap
        renewed += [
            part._replace(amount=part.amount - gap),
            Part(part.bill_id, demand._replace(due_at=withdrawal.due_at), gap),
        ]
    return [each for each in renewed if each.amount]


@dataclass(frozen=True)
class Escrow:
    at: datetime
    balance: int
    bills: Sequence[Bill]
    leaving: int = 0
    """Refunds that are ordered, and in no statement yet."""
    claimed: int = 0
    """The same of claims on guarantors."""
    withdrawals: Sequence[Withdrawal] = ()

    @cached_property
    def parts(self) -> list[Part]:
        """Reading: the money goes to the oldest first."""
        parts, cash = [], max(self.balance - self.leaving, 0)
        for part in sorted((each for bill in self.bills for each in unpaid_parts(bill)), key=_age):
            parts.append(part._replace(held=min(part.amount, cash)))
            cash -= parts[-1].held
        return reduce(_with_new_term, self.withdrawals, parts)

    @property
    def late_parts(self) -> list[Part]:
        return [each for each in self.parts if each.unfunded and each.demand.due_at <= self.at]

    @property
    def held(self) -> int:
        return sum(each.held for each in self.parts)

    @property
    def overdue(self) -> int:
        return sum(each.unfunded for each in self.late_parts)

    @property
    def current(self) -> int:
        return self.unfunded - self.overdue

    @property
    def unfunded(self) -> int:
        """Dt. Reading: what is held is secured already, and needs no guarantee."""
        return sum(each.unfunded for each in self.parts)

    @property
    def free(self) -> int:
        return max(self.balance - self.leaving - self.held, 0)

    @property
    def owed_to_party(self) -> int:
        """Kt."""
        return sum(each.owed_to_party for each in self.bills)

    def parts_of(self, bill_id: UUID) -> list[Part]:
        return [each for each in self.parts if each.bill_id == bill_id]

    def transferable(self, bill_id: UUID, *, ordered: int, claimed: int) -> int:
        """What is held for it, less what is on its way from the account (`ordered`) or a guarantor (`claimed`)."""
        parts = self.parts_of(bill_id)
        held, unpaid = sum(each.held for each in parts), sum(each.amount for each in parts)
        return max(min(held, unpaid - claimed) - ordered, 0)
