"""A case's money at the end of a day, from the ledger and the payment terms as they stood."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple, TypeVar
from uuid import UUID

from django.db.models import F, QuerySet

from billing.acts.models import Act
from billing.cases.kinds import Kind
from billing.cases.models import Case
from billing.ledger.models import Book, Document, Posting
from billing.payments.account import Account, with_accounts
from billing.rules import debts
from billing.rules.lateness import PaymentTerm, days_late
from core.deadlines.models import Deadline
from core.rules.totals import Totals
from core.rules.trading_time import kyiv_date

C = TypeVar("C", bound=Case)
ACTS = (Document.ACT, Document.CORRECTION)


class Claim(NamedTuple):
    """What is unpaid of one act, or overpaid in one case."""

    case: Case
    act: Act | None
    is_operators_debt: bool
    amount: int
    days_late: int


@dataclass(frozen=True)
class Position:
    account: Account
    day: date
    postings: list[Posting]
    """The case's in `Book.COMPANY`, up to that day."""
    terms: dict[UUID, list[PaymentTerm]]

    @property
    def case(self) -> Case:
        return self.account.case

    @property
    def is_current(self) -> bool:
        return self.day >= kyiv_date(self.account.now)

    @cached_property
    def signed(self) -> list[Act]:
        return [act for act in self.account.signed if act.issued.date <= self.day]

    @property
    def owed(self) -> Totals:
        return self.signed[-1].issued.totals if self.signed else debts.NOTHING

    @cached_property
    def payments(self) -> list[tuple[date, int]]:
        """From the payer to the payee."""
        moves = (each for each in self.postings if each.document not in ACTS)
        return [(each.date, self.case.outward * each.amount) for each in moves]

    @property
    def paid(self) -> int:
        return sum(amount for _day, amount in self.payments)

    @property
    def sums(self) -> list[int]:
        """What each signed act adds."""
        return [each.gross for each in debts.debts([act.issued.totals for act in self.signed])]

    @property
    def claims(self) -> list[Claim]:
        """They add up to the case's balance in the ledger. An overpayment has no term, nor has what is withheld."""
        case = self.case
        withheld = {debt.act: debt.withheld for debt in self.account.debts if self.is_current}
        claims = [Claim(case, None, not case.operator_pays, self.paid - self.owed.gross, 0)]
        for act, unpaid in zip(self.signed, debts.unpaid(self.sums, self.paid), strict=True):
            late = days_late(self.terms.get(act.pk, []), self.day)
            held = withheld.get(act, 0) if late else 0
            claims.append(Claim(case, act, case.operator_pays, unpaid - held, late))
            claims.append(Claim(case, act, case.operator_pays, held, 0))
        return [claim for claim in claims if claim.amount > 0]


def positions(cases: QuerySet[C], *, day: date, now: datetime) -> list[Position]:
    ids, postings = cases.order_by().values("pk"), defaultdict(list)
    for posting in Posting.objects.filter(case__in=ids, book=Book.COMPANY, date__lte=day):
        postings[posting.case_id].append(posting)
    rows = with_accounts(cases.select_related("provider")).order_by(
        "provider__name", "provider", "first_date"
    )
    terms = _terms_of(Act.objects.filter(case__in=ids))
    return [Position(Account.of(case, now), day, postings[case.pk], terms) for case in rows]


def _payment_terms() -> QuerySet[Deadline]:
    return Deadline.objects.filter(term_code__in=[kind.terms.payment.code for kind in Kind.known.values()])


def missed_payment_terms(now: datetime) -> QuerySet[Deadline]:
    return _payment_terms().filter(due_at__lte=now).exclude(ended_at__lt=F("due_at"))


def _terms_of(acts: QuerySet[Act]) -> dict[UUID, list[PaymentTerm]]:
    terms, rows = defaultdict(list), _payment_terms().filter(subject_id__in=acts.values("pk"))
    ordered = sorted(rows, key=lambda row: (row.started_at, row.event_date, row.is_running))
    last_with = {(row.subject_id, row.due_at): row for row in ordered}
    for row in ordered:
        # A term that came back as it was had been met only by an entry that was then reversed.
        stands = row.state == Deadline.State.MET and last_with[row.subject_id, row.due_at] != row
        dropped = kyiv_date(row.ended_at) if row.ended_at and not stands else None
        term = PaymentTerm(row.event_date, kyiv_date(row.started_at), kyiv_date(row.due_at), dropped)
        terms[row.subject_id].append(term)
    return terms
