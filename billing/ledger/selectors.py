from datetime import date
from typing import Any

from django.db.models import Q, QuerySet, Sum

from billing.ledger.models import Book, Bookmark, Posting


def not_square_by(day: date | None) -> QuerySet[Any, Any]:
    """Ids of the cases that owe something now, or that have a posting after that day."""
    later = Q(square_date__gt=day) if day else Q()
    return Bookmark.objects.filter(Q(square_date=None) | later).values("case")


def owing_on(day: date) -> QuerySet[Any, Any]:
    """Ids of the cases that owe something either way at the end of that day."""
    postings = Posting.objects.filter(case__in=not_square_by(day), book=Book.COMPANY, date__lte=day)
    return postings.values("case").annotate(left=Sum("amount")).exclude(left=0).values("case")
