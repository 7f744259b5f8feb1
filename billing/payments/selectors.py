from datetime import datetime

from django.db.models import F, OuterRef, Q, QuerySet, Subquery, Sum

from billing.cases.models import Case
from billing.ledger.models import Book, Posting
from billing.payments.account import Account, with_accounts


def unsettled(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Those in which money may still move, found without reading those that are paid in full."""
    postings = Posting.objects.filter(case=OuterRef("pk"), book=Book.COMPANY).values("case")
    balance = Subquery(postings.annotate(sum=Sum(F("amount"))).values("sum"))
    is_open = Q(balance__gt=0) | Q(balance__lt=0) | Q(supported_gross__isnull=False)
    return cases.alias(balance=balance).filter(is_open)


def open_accounts(now: datetime) -> list[Account]:
    """With something to pay or to return, the oldest first."""
    rows = with_accounts(unsettled(Case.objects.select_related("provider"))).order_by(
        "first_date", "provider__name"
    )
    return [each for case in rows if (each := Account.of(case, now)).outstanding or each.overpaid]
