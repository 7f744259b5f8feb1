import django_filters
from django.db.models import QuerySet
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from core.rules.plant import DesignFuel
from providers.register.models import Provider, Standing
from providers.register.selectors import current_declarations, matching_provider_ids


class ProviderFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label=_("Name, code or station"), method="by_text")
    standing = django_filters.ChoiceFilter(
        label=_("Standing"), choices=Standing.choices, empty_label=_("Any")
    )
    design_fuel = django_filters.ChoiceFilter(
        label=_("Design fuel"),
        choices=[(fuel.value, lazy(lambda fuel: fuel.label, str)(fuel)) for fuel in DesignFuel],
        empty_label=_("Any"),
        method="by_fuel",
    )

    def by_text(self, rows: QuerySet[Provider], name: str, text: str) -> QuerySet[Provider]:
        return rows.filter(pk__in=matching_provider_ids(text))

    def by_fuel(self, rows: QuerySet[Provider], name: str, fuel: str) -> QuerySet[Provider]:
        declared = current_declarations().filter(design_fuel=fuel, is_retired=False)
        return rows.filter(pk__in=declared.values("unit__provider"))


class RegisterFilter(ProviderFilter):
    standing = django_filters.ChoiceFilter(
        label=_("Standing"),
        choices=[choice for choice in Standing.choices if choice[0] != Standing.CANDIDATE],
        empty_label=_("Any"),
    )
