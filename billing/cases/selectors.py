from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from billing.cases.models import Case
from core.accounts.models import User


def cases_for(user: User) -> QuerySet[Case]:
    rows = Case.objects.select_related("provider", "act_deadline")
    return rows if user.is_operator else rows.filter(provider_id__in=[user.company_id])


def case_for(user: User, case_id: UUID) -> Case:
    return get_object_or_404(cases_for(user), pk=case_id)
