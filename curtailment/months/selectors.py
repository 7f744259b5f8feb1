from uuid import UUID

from django.db.models import QuerySet

from billing.cases.pairs import pair_for, pairs_for
from core.accounts.models import User
from curtailment.log.models import Command
from curtailment.months.models import Claim, Month


def months_for(user: User) -> QuerySet[Month]:
    return pairs_for(user, Month)


def month_for(user: User, case_id: UUID) -> Month:
    return pair_for(user, Month, case_id)


def month_of(command: Command) -> Month:
    return Month.objects.get(provider=command.unit.provider_id, first_date=command.month_date)


def waiting_claims() -> QuerySet[Claim]:
    rows = Claim.objects.filter(state=Claim.State.SENT).select_related("month__provider", "review_deadline")
    return rows.prefetch_related("evidence").order_by("created_at", "pk")
