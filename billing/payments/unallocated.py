from datetime import date, datetime

from django.db import transaction
from django.db.models import BigIntegerField, Case, F, OuterRef, QuerySet, Subquery, Sum, When
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from billing.ledger.models import Book, Document
from billing.ledger.services import Leg, post
from billing.payments import events
from billing.payments.models import Payment, Release, Unallocated
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.refusals import OutOfOrder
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


@transaction.atomic
def release_unallocated(
    *, money: Unallocated, amount: int, through: Book, day: date, actor: User, now: datetime
) -> None:
    """`amount` is signed as the money is."""
    require(actor, Permission.SETTLE)
    left = locked(money).left - amount
    if not min(money.amount, 0) <= left <= max(money.amount, 0):
        raise OutOfOrder(
            "above_unallocated", _("Only %s UAH of this money is unallocated.") % formats.uah(abs(money.left))
        )
    release = money.releases.create(
        amount=amount, through=through, date=day, created_by=actor, created_at=now
    )
    legs = Leg(Book.UNALLOCATED, amount, money.company_id), Leg(through, -amount, money.company_id)
    post(
        *legs,
        source_id=release.pk,
        document=Document.UNALLOCATED,
        reference=money.reference,
        day=day,
        now=now,
    )
    details = {"amount": uah_text(amount), "through": through.value}
    record(events.RELEASED, subject=money, actor=actor, now=now, details=details)


def unallocated_money() -> QuerySet[Unallocated]:
    """The rows of which something is `left`."""
    incoming = Case(
        When(case__operator_pays=True, then=-F("amount")), default=F("amount"), output_field=BigIntegerField()
    )
    paid = (
        Payment.objects.filter(out_of=OuterRef("pk")).order_by().values("out_of").annotate(sum=Sum(incoming))
    )
    released = Release.objects.filter(money=OuterRef("pk")).values("money").annotate(sum=Sum("amount"))
    allocated, aside = (
        Coalesce(Subquery(each.values("sum")), 0, output_field=BigIntegerField()) for each in (paid, released)
    )
    rows = Unallocated.objects.alias(used=allocated + aside).exclude(amount=F("used"))
    return rows.prefetch_related("payments__case", "releases")
