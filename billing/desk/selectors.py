"""The cases that still ask something of somebody. Finished ones are read only a page at a time."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q, QuerySet

from billing.acts.models import Act
from billing.acts.steps import open_steps
from billing.cases.models import Case
from billing.ledger.selectors import not_square_by
from billing.payments.account import Account, Stage, with_accounts
from billing.rules.flow import OPEN, Step
from billing.signatures.models import Signature, Verdict
from billing.signatures.selectors import standing_signatures
from core.accounts.models import User


@dataclass(frozen=True)
class Row:
    account: Account

    @property
    def case(self) -> Case:
        return self.account.case

    @property
    def act(self) -> Act | None:
        """The open one, or else the last that was signed."""
        return self.account.open_act or next(reversed(self.account.signed), None)

    @property
    def unsigned(self) -> int:
        """What the open act would add."""
        return self.account.open_act.issued.difference.gross if self.account.open_act else 0

    @property
    def operator_owes(self) -> int:
        return self.account.outstanding if self.case.operator_pays else self.account.overpaid

    @property
    def company_owes(self) -> int:
        return self.account.overpaid if self.case.operator_pays else self.account.outstanding

    @property
    def overdue(self) -> int:
        return self.account.overdue

    @property
    def to_record(self) -> int:
        """The payment or refund that can be recorded now."""
        return self.account.payable or self.account.overpaid

    @property
    def due_at(self) -> datetime | None:
        terms = [act.review_deadline if act.is_open else act.payment_deadline for act in self.account.acts]
        return min((term.due_at for term in terms if term and term.is_running), default=None)


class Sums(NamedTuple):
    cases: int
    unsigned: int
    operator_owes: int
    company_owes: int
    overdue: int

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Sums":
        return cls(len(rows), *(sum(getattr(row, name) for row in rows) for name in cls._fields[1:]))


def chosen_cases(
    *, company_id: UUID | None, kind: str = "", since: date | None = None, until: date | None = None
) -> QuerySet[Case]:
    """`since` and `until` bound the first day of a case's period."""
    wanted = {"provider": company_id, "kind_code": kind, "first_date__gte": since, "first_date__lte": until}
    return Case.objects.filter(**{name: value for name, value in wanted.items() if value})


def _is_unfinished() -> Q:
    """A case's VAT status is fixed by its first binding act, so `pays_vat` tells whether it has one."""
    waiting = Act.objects.filter(Q(state__in=OPEN) | ~Q(lacks_signatures=[]))
    return (
        Q(pk__in=not_square_by(None))
        | Q(needs_correction=True)
        | Q(uncontested_gross__isnull=False)
        | Q(pk__in=waiting.values("case"))
        | Q(is_void=False, pays_vat=None)
    )


def _in_full(cases: QuerySet[Case]) -> QuerySet[Case]:
    return with_accounts(cases.select_related("provider", "act_deadline"))


def unfinished(cases: QuerySet[Case], now: datetime) -> list[Row]:
    """The oldest first."""
    rows = _in_full(cases.filter(_is_unfinished())).order_by("first_date", "provider__name", "pk")
    return [Row(Account.of(case, now)) for case in rows]


def finished(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Paid in full, the latest first."""
    rows = cases.filter(pays_vat__isnull=False).exclude(_is_unfinished())
    return _in_full(rows).order_by("-first_date", "provider__name", "pk")


def by_stage(rows: Sequence[Row]) -> dict[Stage, list[Row]]:
    grouped: dict[Stage, list[Row]] = {stage: [] for stage in Stage}
    for row in rows:
        grouped[row.account.stage].append(row)
    return {stage: own for stage, own in grouped.items() if own}


def acts_to_sign(rows: Sequence[Row], user: User) -> list[Act]:
    step = Step.SIGN if user.is_operator else Step.SUBMIT
    acts = (row.account.open_act for row in rows)
    return [act for act in acts if act and step in open_steps(act, user, billable=0)]


def signatures_to_check(rows: Collection[Row]) -> list[Signature]:
    """Companies' paper copies and other signatures that the platform can't verify, on open acts and their inputs."""
    acts = [act for row in rows if (act := row.account.open_act)]
    documents = [each for act in acts for each in (act.issued.pdf, *act.case.kind.signed_inputs(act)[-1:])]
    found = standing_signatures().filter(document__in=documents, by_operator=False, outside_check=None)
    found = found.select_related("case__provider").prefetch_related("file__signature_reports")
    return [
        each
        for each in found.order_by("case__provider__name", "created_at")
        if each.verdict == Verdict.UNCHECKED
    ]
