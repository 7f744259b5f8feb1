from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from auctions.details.forms import LAST_BEFORE_FIRST
from auctions.details.models import Auction, Status
from auctions.details.selectors import in_status
from core.web.forms import DayField
from providers.admission.models import CrossSection


class DayFilter(django_filters.DateFilter):
    field_class = DayField


class PeriodForm(forms.Form):
    def clean(self) -> None:
        first, last = map(self.cleaned_data.get, ("delivery_from", "delivery_to"))
        if first and last and last < first:
            self.add_error("delivery_to", forms.ValidationError(LAST_BEFORE_FIRST, code="invalid"))


class PeriodFilter(django_filters.FilterSet):
    """For the pages and the API alike."""

    delivery_from = DayFilter("last_date", "gte", label=_("Delivery from"))
    delivery_to = DayFilter("first_date", "lte", label=_("Delivery to"))
    cross_section = django_filters.ModelChoiceFilter(
        label=_("Cross-section"),
        queryset=CrossSection.objects.all(),
        empty_label=_("All"),
        null_label=_("Whole zone"),
    )

    class Meta:
        form = PeriodForm


class AuctionFilter(PeriodFilter):
    status = django_filters.ChoiceFilter(
        label=_("Stage"), choices=Status.choices, empty_label=_("All"), method="by_status"
    )

    def by_status(self, auctions: QuerySet[Auction], name: str, status: Any) -> QuerySet[Auction]:
        return auctions.filter(in_status(status, now=timezone.now()))
