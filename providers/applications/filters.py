import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from providers.applications.models import Application, Purpose, Stage
from providers.register.selectors import matching_provider_ids


class ApplicationFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label=_("Company"), method="by_company")
    stage = django_filters.ChoiceFilter(label=_("Stage"), choices=Stage.choices, empty_label=_("Any"))
    purpose = django_filters.ChoiceFilter(label=_("Purpose"), choices=Purpose.choices, empty_label=_("Any"))

    def by_company(self, rows: QuerySet[Application], name: str, text: str) -> QuerySet[Application]:
        return rows.filter(provider__in=matching_provider_ids(text, by_rnokpp=True))
