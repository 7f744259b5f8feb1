from datetime import date, datetime
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from billing.cases.pairs import pair_for, pairs_for
from core.accounts.models import User
from core.rules.trading_time import Decade
from monitoring.decades.models import Objection, Period, Report


def periods_for(user: User) -> QuerySet[Period]:
    return pairs_for(user, Period)


def period_for(user: User, case_id: UUID) -> Period:
    return pair_for(user, Period, case_id)


def period_on(provider_id: UUID, day: date) -> Period | None:
    return Period.objects.filter(provider=provider_id, first_date=Decade.containing(day).first_date).first()


def report_for(user: User, report_id: UUID) -> Report:
    return get_object_or_404(
        Report.objects.filter(period__in=periods_for(user)).defer("content"), pk=report_id
    )


def objection_for(user: User, objection_id: UUID) -> Objection:
    return get_object_or_404(Objection.objects.filter(period__in=periods_for(user)), pk=objection_id)


def reported_decades(provider_id: UUID | None, *, by: datetime) -> set[Decade]:
    """Without a provider, anyone's."""
    reports = Report.objects.filter(serial=1, created_at__lte=by)
    if provider_id:
        reports = reports.filter(period__provider=provider_id)
    return set(map(Decade, reports.values_list("period__first_date", flat=True)))
