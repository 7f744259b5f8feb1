"""Balances, ageing and late interest over every kind of case. Without a `company_id`, of all companies."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet, Sum

from billing.acts.models import Act
from billing.balances.positions import Claim, Position, missed_payment_terms, positions
from billing.cases.models import Case
from billing.ledger.models import Book, Posting
from billing.ledger.selectors import not_square_by, owing_on
from billing.rules.lateness import Accrual, Ageing, accruals
from core.rules.trading_time import DAY, kyiv_date
from providers.register.models import Provider


@dataclass(frozen=True)
class Balance:
    company: Provider | None
    """None for the sum of several."""
    claims: list[Claim]
    unallocated: int
    """Positive if the operator has paid it."""

    @property
    def operator_owes(self) -> Ageing:
        return self._ageing(is_operators_debt=True)

    @property
    def company_owes(self) -> Ageing:
        return self._ageing(is_operators_debt=False)

    @property
    def balance(self) -> int:
        """Positive in the operator's favour."""
        return self.company_owes.total - self.operator_owes.total + self.unallocated

    def _ageing(self, *, is_operators_debt: bool) -> Ageing:
        own = (each for each in self.claims if each.is_operators_debt == is_operators_debt)
        return Ageing.of([(each.amount, each.days_late) for each in own])


def postings_of(company_id: UUID | None) -> QuerySet[Posting]:
    return Posting.objects.filter(company=company_id) if company_id else Posting.objects.exclude(company=None)


def _cases_of(company_id: UUID | None) -> QuerySet[Case]:
    return Case.objects.filter(provider=company_id) if company_id else Case.objects.all()


def balances(*, company_id: UUID | None, as_of: date, now: datetime) -> list[Balance]:
    """Of the companies with anything open at the end of that day."""
    postings, claims = postings_of(company_id), defaultdict[UUID, list[Claim]](list)
    for position in positions(_cases_of(company_id).filter(pk__in=owing_on(as_of)), day=as_of, now=now):
        claims[position.case.provider_id] += position.claims
    sums = (
        postings.filter(book=Book.UNALLOCATED, date__lte=as_of).values("company").annotate(sum=Sum("amount"))
    )
    unallocated = {row["company"]: row["sum"] for row in sums if row["sum"]}
    companies = Provider.objects.filter(pk__in=[*claims, *unallocated]).order_by("name")
    return [Balance(each, claims[each.pk], unallocated.get(each.pk, 0)) for each in companies]


def total(rows: list[Balance]) -> Balance:
    return Balance(
        None, [claim for row in rows for claim in row.claims], sum(row.unallocated for row in rows)
    )


class Interest(NamedTuple):
    case: Case
    act: Act
    accruals: list[Accrual]

    @property
    def days(self) -> int:
        return sum(each.days for each in self.accruals)

    @property
    def interest(self) -> int:
        return sum(each.interest for each in self.accruals)


def late_interest(*, company_id: UUID | None, since: date, until: date, now: datetime) -> list[Interest]:
    """For the days of delay in the period, up to today. It is information, and is booked nowhere."""
    today = kyiv_date(now)
    until = min(until, today)
    was_late = Act.objects.filter(pk__in=missed_payment_terms(now).values("subject_id"))
    cases = (
        _cases_of(company_id).filter(pk__in=was_late.values("case")).filter(pk__in=not_square_by(since - DAY))
    )
    return [row for each in positions(cases, day=today, now=now) for row in _interest_in(each, since, until)]


def _interest_in(position: Position, since: date, until: date) -> Iterator[Interest]:
    """What a correction has since taken away, or would, bears none."""
    earlier = 0
    for act, gross in zip(position.signed, position.sums, strict=True):
        debt = max(min(gross, position.account.uncontested - earlier), 0)
        terms, sums = position.terms.get(act.pk, []), {"debt": debt, "earlier_debts": earlier}
        if found := list(accruals(terms, position.payments, **sums, since=since, until=until)):
            yield Interest(position.case, act, found)
        earlier += gross
