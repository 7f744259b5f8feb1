from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import Max, Sum

from billing.acts.models import Act
from billing.ledger.models import Book, Bookmark, Document, Posting
from billing.rules.debts import NOTHING


class Leg(NamedTuple):
    book: Book
    amount: int
    company_id: UUID | None = None
    case_id: UUID | None = None


def post(*legs: Leg, source_id: UUID, document: Document, reference: str, day: date, now: datetime) -> None:
    """In the transaction of the change that it books, with its case locked."""
    if sum(leg.amount for leg in legs):
        raise ValueError(f"The entry for {document} {reference} doesn't balance")
    entry = {
        "source_id": source_id,
        "document": document,
        "reference": reference,
        "date": day,
        "created_at": now,
    }
    Posting.objects.bulk_create(Posting(**entry, **leg._asdict()) for leg in legs if leg.amount)
    for case_id in {leg.case_id for leg in legs if leg.case_id and leg.book == Book.COMPANY}:
        own = Posting.objects.filter(case=case_id, book=Book.COMPANY).aggregate(
            left=Sum("amount"), last=Max("date")
        )
        square_date = None if own["left"] else own["last"] or day
        Bookmark.objects.update_or_create(case_id=case_id, defaults={"square_date": square_date})


def post_act(act: Act, *, now: datetime) -> None:
    """Once it binds. A correcting act books its difference."""
    case, issued = act.case, act.issued
    net, vat, gross = (case.outward * kopecks for kopecks in issued.difference)
    own, other = (Book.PURCHASES, Book.SALES)[:: case.outward]
    counter = case.outward * (case.kind.counter_sale(issued) or NOTHING).net
    sums = {own: net + counter, other: -counter, Book.VAT: vat, Book.COMPANY: -gross}
    post(
        *(Leg(book, amount, case.provider_id, case.pk) for book, amount in sums.items()),
        source_id=act.pk,
        document=Document.CORRECTION if issued.corrects_id else Document.ACT,
        reference=issued.number,
        day=issued.date,
        now=now,
    )
