from uuid import UUID

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404

from auctions.awards.binding import unsettled_auctions
from auctions.details.models import Auction
from core.accounts.models import User
from settlement.acts.models import Act
from settlement.decades.models import Settlement
from settlement.payments.models import Invoice, Payment

_ACT_RELATIONS = (
    "issued__corrects",
    "issued__pdf",
    "issued__statement",
    "issued__workbook",
    "review_deadline",
    "payment_deadline",
)


def _acts() -> QuerySet[Act]:
    invoices = Prefetch("invoices", Invoice.objects.select_related("pdf"))
    return Act.objects.select_related(*_ACT_RELATIONS).prefetch_related(invoices, "tax_invoices")


def settlements_for(user: User) -> QuerySet[Settlement]:
    rows = Settlement.objects.select_related("provider", "metering_deadline", "act_deadline")
    rows = rows if user.is_operator else rows.filter(provider_id__in=[user.company_id])
    return rows.order_by("-first_date", "provider__name", "edition_code")


def settlement_for(user: User, settlement_id: UUID) -> Settlement:
    return get_object_or_404(settlements_for(user), pk=settlement_id)


def acts_for(user: User) -> QuerySet[Act]:
    rows = _acts().select_related("settlement__provider")
    return rows.filter(settlement__in=settlements_for(user)).order_by("-issued__created_at", "-serial")


def act_for(user: User, act_id: UUID) -> Act:
    return get_object_or_404(acts_for(user), pk=act_id)


def pending_auctions(settlement: Settlement) -> list[Auction]:
    decade = settlement.decade
    return list(
        unsettled_auctions(settlement.provider_id, first_date=decade.first_date, last_date=decade.last_date)
    )


def with_accounts(settlements: QuerySet[Settlement]) -> QuerySet[Settlement]:
    """With all that `Account.of` reads."""
    return settlements.prefetch_related(
        Prefetch("acts", _acts()),
        Prefetch("payments", Payment.objects.select_related("reversal")),
    )
