from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from billing.acts.models import Act
from billing.ledger.models import Book, Document, Posting


class Leg(NamedTuple):
    book: Book
    amount: int
    company_id: UUID | None = None
    case_id: UUID | None = None


def post(*legs: Leg, source_id: UUID, document: Document, reference: str, day: date, now: datetime) -> None:
    """In the transaction of the change that it books."""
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


def post_act(act: Act, *, now: datetime) -> None:
    """Once it binds. A correcting act books its difference."""
    case, issued = act.case, act.issued
    net, vat, gross = (case.outward * kopecks for kopecks in issued.difference)
    sums = {Book.PURCHASES if case.operator_pays else Book.SALES: net, Book.VAT: vat, Book.COMPANY: -gross}
    post(
        *(Leg(book, amount, case.provider_id, case.pk) for book, amount in sums.items()),
        source_id=act.pk,
        document=Document.CORRECTION if issued.corrects_id else Document.ACT,
        reference=issued.number,
        day=issued.date,
        now=now,
    )
