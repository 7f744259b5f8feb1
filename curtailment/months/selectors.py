from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from core.accounts.models import User
from curtailment.log.models import Command
from curtailment.months.models import Claim, Month


def months_for(user: User) -> QuerySet[Month]:
    rows = Month.objects.select_related("provider", "penalty_case").order_by(
        "-first_date", "provider__name", "pk"
    )
    return rows if user.is_operator else rows.filter(provider_id__in=[user.company_id])


def month_for(user: User, case_id: UUID) -> Month:
    """By the id of either of its cases."""
    return get_object_or_404(months_for(user), Q(pk=case_id) | Q(penalty_case=case_id))


def month_of(command: Command) -> Month:
    return Month.objects.get(provider=command.unit.provider_id, first_date=command.month_date)


def waiting_claims() -> QuerySet[Claim]:
    rows = Claim.objects.filter(state=Claim.State.SENT).select_related("month__provider", "review_deadline")
    return rows.prefetch_related("evidence").order_by("created_at", "pk")
