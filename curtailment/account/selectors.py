"""Account A-I (5.10, 5.21.2), as sums over the ledger up to a date."""

from datetime import date
from typing import NamedTuple

from django.db.models import Q, Sum

from billing.cases.models import Case
from billing.ledger.models import Book, Document, Posting
from billing.ledger.selectors import not_square_by
from curtailment.account.models import Funding
from curtailment.rules.sides import Side


class Standing(NamedTuple):
    """Kopecks. The first three are without VAT, and count from an act's date once it binds."""

    date: date
    funded: int
    penalties: int
    compensation: int
    vat: int
    paid: int
    """To producers, with VAT."""
    received: int
    payable: int
    receivable: int
    """Each month counts by itself, so one producer's overpayment doesn't hide a debt to another."""
    fundings: list[Funding]

    @property
    def balance(self) -> int:
        return self.funded + self.penalties - self.compensation


def account_on(day: date) -> Standing:
    compensation, penalty = (Q(case__kind_code=side) for side in (Side.COMPENSATION, Side.PENALTY))
    money = Q(book=Book.COMPANY) & ~Q(document__in=[Document.ACT, Document.CORRECTION])
    parts = {
        "penalties": penalty & Q(book=Book.SALES),
        "compensation": compensation & Q(book=Book.PURCHASES),
        "vat": compensation & Q(book=Book.VAT),
        "paid": compensation & money,
        "received": penalty & money,
    }
    # From the cases, or SQLite would go through the postings of every other system too.
    cases = Case.objects.filter(kind_code__in=[Side.COMPENSATION, Side.PENALTY])
    postings = Posting.objects.filter(case__in=cases, date__lte=day)
    sums = postings.aggregate(**{name: Sum("amount", filter=part, default=0) for name, part in parts.items()})
    sums |= {credit: -sums[credit] for credit in ("penalties", "received")}
    by_case = postings.filter(book=Book.COMPANY, case__in=not_square_by(day)).values("case")
    left = list(by_case.annotate(left=Sum("amount")).values_list("left", flat=True))
    sums |= {"payable": -sum(min(each, 0) for each in left), "receivable": sum(max(each, 0) for each in left)}
    fundings = list(Funding.objects.filter(date__lte=day))
    return Standing(date=day, funded=sum(each.amount for each in fundings), fundings=fundings, **sums)
