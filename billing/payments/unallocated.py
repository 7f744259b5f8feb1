from datetime import date, datetime

from django.db import transaction

from billing.ledger.models import Book, Document
from billing.ledger.services import Leg, post
from billing.payments import events
from billing.payments.models import Unallocated
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.rules.amounts import uah_text
from providers.register.models import Provider


@transaction.atomic
def keep_unallocated(
    *, company: Provider | None, amount: int, day: date, reference: str, actor: User, now: datetime
) -> Unallocated:
    """`amount` is positive if the money came in. A payment or refund `out_of` the row allocates it."""
    require(actor, Permission.SETTLE)
    kept = Unallocated.objects.create(
        company=company, amount=amount, date=day, reference=reference, created_by=actor, created_at=now
    )
    legs = Leg(Book.BANK, amount, kept.company_id), Leg(Book.UNALLOCATED, -amount, kept.company_id)
    post(*legs, source_id=kept.pk, document=Document.UNALLOCATED, reference=reference, day=day, now=now)
    record(events.UNALLOCATED, subject=kept, actor=actor, now=now, details={"amount": uah_text(amount)})
    return kept
