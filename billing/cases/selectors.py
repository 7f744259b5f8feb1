from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from billing.cases.models import Case
from core.accounts.models import User
from core.accounts.selectors import seen_by


def cases_for(user: User) -> QuerySet[Case]:
    rows = Case.objects.select_related("provider", "act_deadline")
    return seen_by(user, rows)


def case_for(user: User, case_id: UUID) -> Case:
    return get_object_or_404(cases_for(user), pk=case_id)
