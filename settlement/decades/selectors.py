from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from auctions.awards.binding import unsettled_auctions
from auctions.details.models import Auction
from core.accounts.models import User
from core.accounts.selectors import seen_by
from settlement.decades.models import Settlement


def settlements_for(user: User) -> QuerySet[Settlement]:
    rows = Settlement.objects.select_related("provider", "metering_deadline", "act_deadline")
    rows = seen_by(user, rows)
    return rows.order_by("-first_date", "provider__name", "edition_code")


def settlement_for(user: User, settlement_id: UUID) -> Settlement:
    return get_object_or_404(settlements_for(user), pk=settlement_id)


def pending_auctions(settlement: Settlement) -> list[Auction]:
    decade = settlement.decade
    return list(
        unsettled_auctions(settlement.provider_id, first_date=decade.first_date, last_date=decade.last_date)
    )
