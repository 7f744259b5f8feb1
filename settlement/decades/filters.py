from datetime import date

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.rules.trading_time import Decade
from core.web.forms import DayField
from providers.register.models import Provider
from settlement.decades.models import RESERVE, Settlement


class DayFilter(django_filters.DateFilter):
    field_class = DayField


class SettlementFilter(django_filters.FilterSet):
    provider = django_filters.UUIDFilter(label=_("Provider"))
    since = DayFilter(label=_("From"), method="_since")
    until = DayFilter(label=_("To"), field_name="first_date", lookup_expr="lte")

    def _since(self, rows: QuerySet[Settlement], _name: str, day: date) -> QuerySet[Settlement]:
        return rows.filter(first_date__gte=Decade.containing(day).first_date)


class SettlementPageFilter(SettlementFilter):
    """For staff, who choose a provider by name."""

    provider = django_filters.ModelChoiceFilter(
        label=_("Provider"),
        empty_label=_("All"),
        queryset=Provider.objects.filter(cases__kind_code=RESERVE).distinct().order_by("name"),
    )
