"""The акт звірки: all that passed between the operator and one company in a period, by the operator's books."""

from dataclasses import dataclass
from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple
from uuid import UUID

from django.db.models import Sum
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from billing.balances.positions import ACTS
from billing.cases.kinds import Wording
from billing.cases.models import Case
from billing.ledger.models import Book, Document, Posting
from billing.rules.words import sum_in_words
from core.files.views import download
from core.installation.models import OperatorProfile
from core.pdf import render_pdf
from core.rules.field_checks import invalid, require_between
from core.rules.trading_time import kyiv_date
from providers.register.models import Provider

MOST_DAYS = 366


class Line(NamedTuple):
    date: date
    document: Document
    reference: str
    case: Case | None
    amount: int
    """Kopecks. A debit is positive, and raises what the company owes."""

    @property
    def debit(self) -> int:
        return max(self.amount, 0)

    @property
    def credit(self) -> int:
        return max(-self.amount, 0)


@dataclass(frozen=True)
class Reconciliation:
    """Its balances are positive in the operator's favour."""

    company: Provider
    since: date
    until: date
    opening: int
    lines: list[Line]

    @property
    def debit(self) -> int:
        return sum(line.debit for line in self.lines)

    @property
    def credit(self) -> int:
        return sum(line.credit for line in self.lines)

    @property
    def closing(self) -> int:
        return self.opening + self.debit - self.credit

    @property
    def opening_sides(self) -> tuple[int, int]:
        return max(self.opening, 0), max(-self.opening, 0)

    @property
    def closing_sides(self) -> tuple[int, int]:
        return max(self.closing, 0), max(-self.closing, 0)

    @property
    def debt(self) -> int:
        return abs(self.closing)


def reconcile(*, company_id: UUID | None, since: date, until: date, now: datetime) -> Reconciliation:
    """Unallocated money counts from the day on which it moved, as it does in the company's own books."""
    if company_id is None:
        raise invalid("company", _("Choose a company."), code="required")
    company = get_object_or_404(Provider, pk=company_id)
    require_between(until, field="until", first=since, now=now)
    if (until - since).days >= MOST_DAYS:
        raise invalid("since", _("A reconciliation act covers a year at most."), code="period_too_long")
    postings = company.postings.filter(book__in=[Book.COMPANY, Book.UNALLOCATED])
    opening = postings.filter(date__lt=since).aggregate(sum=Sum("amount", default=0))["sum"]
    within = sorted(postings.filter(date__range=(since, until)).select_related("case__provider"), key=_order)
    lines = [_line(list(legs)) for _source, legs in groupby(within, lambda each: each.source_id)]
    return Reconciliation(company, since, until, opening, [line for line in lines if line.amount])


def _order(leg: Posting) -> tuple[object, ...]:
    return leg.date, leg.document not in ACTS, leg.created_at, leg.reference, leg.source_id


def _line(legs: list[Posting]) -> Line:
    """Allocating a company's money moves it between its two books, and comes to 0."""
    first = legs[0]
    return Line(
        first.date, Document(first.document), first.reference, first.case, sum(leg.amount for leg in legs)
    )


def download_act(found: Reconciliation, now: datetime) -> FileResponse:
    context = {
        "found": found,
        "provider": found.company,
        "operator": OperatorProfile.load(),
        "wording": Wording(service="", short=""),
        "words": sum_in_words(found.debt),
        "today": kyiv_date(now),
    }
    name = f"reconciliation-{found.company.edrpou}-{found.since}-{found.until}.pdf"
    return download(render_pdf("billing/pdf/reconciliation.html", context), name)
