import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import Http404, QueryDict
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from core.accounts.models import has_role
from core.rules.plant import DesignFuel
from core.rules.systems import MarketRole, usual_roles
from core.systems.selectors import roles_on_offer
from providers.register.models import Provider, Standing
from providers.register.selectors import current_declarations, matching_provider_ids


class ProviderFilter(django_filters.FilterSet):
    is_public = False

    search = django_filters.CharFilter(label=_("Name, code or station"), method="by_text")
    standing = django_filters.ChoiceFilter(
        label=_("Standing"), choices=Standing.choices, empty_label=_("Any")
    )
    role = django_filters.ChoiceFilter(
        label=_("Market role"), choices=MarketRole.choices, empty_label=_("Any"), method="by_role"
    )
    design_fuel = django_filters.ChoiceFilter(
        label=_("Design fuel"),
        choices=[(fuel.value, lazy(lambda fuel: fuel.label, str)(fuel)) for fuel in DesignFuel],
        empty_label=_("Any"),
        method="by_fuel",
    )

    def fitted_form(self) -> forms.Form:
        """For a page: without what the systems that are on give no reason to ask."""
        offered, fields = roles_on_offer(), self.form.fields
        fields["role"].choices = [(role, MarketRole(role).label) for role in offered]
        if len(offered) == 1:
            del fields["role"]
        if MarketRole.RESERVE_PROVIDER not in offered or self.data.get("role") in set(MarketRole) - set(
            usual_roles()
        ):
            del fields["design_fuel"]
        return self.form

    def by_role(self, rows: QuerySet[Provider], name: str, value: str) -> QuerySet[Provider]:
        return rows.filter(has_role(value))

    def by_text(self, rows: QuerySet[Provider], name: str, text: str) -> QuerySet[Provider]:
        return rows.filter(pk__in=matching_provider_ids(text, by_rnokpp=not self.is_public))

    def by_fuel(self, rows: QuerySet[Provider], name: str, fuel: str) -> QuerySet[Provider]:
        declared = current_declarations().filter(design_fuel=fuel, is_retired=False)
        return rows.filter(pk__in=declared.values("unit__provider"))


class RegisterFilter(ProviderFilter):
    is_public = True

    standing = django_filters.ChoiceFilter(
        label=_("Standing"),
        choices=[choice for choice in Standing.choices if choice[0] != Standing.CANDIDATE],
        empty_label=_("Any"),
    )
    role = django_filters.ChoiceFilter(
        label=_("Market role"), choices=MarketRole.choices, empty_label=None, method="by_role"
    )


def listed_role(query: QueryDict) -> str:
    """Each role has a Register of its own, and the reserve's is meant unless another is named."""
    role = query.get("role") or MarketRole.RESERVE_PROVIDER
    if role not in roles_on_offer():
        raise Http404
    return role
