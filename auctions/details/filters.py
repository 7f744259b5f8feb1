from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from auctions.details.forms import LAST_BEFORE_FIRST
from auctions.details.models import Auction, Status
from auctions.details.selectors import in_status
from core.db.search import containing
from core.web.forms import DayField
from providers.admission.models import CrossSection
from providers.register.selectors import matching_provider_ids

MOST_WORDS = 8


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


class _Search(django_filters.FilterSet):
    """A base of its own, so that it comes first in the form."""

    search = django_filters.CharFilter(label=_("Number, title or winner"), method="by_words", max_length=200)

    def by_words(self, auctions: QuerySet[Auction], name: str, text: str) -> QuerySet[Auction]:
        """Each word must be in some field. Winners are known only once an auction's prices are public."""
        for word in text.split()[:MOST_WORDS]:
            found = containing(word, "number", "title", "cross_section__name")
            if provider_ids := matching_provider_ids(word):
                won = Auction.objects.filter(
                    provider_days__provider__in=provider_ids, provider_days__accepted_mwh__gt=0
                )
                found |= Q(pk__in=won.values("pk"))
            auctions = auctions.filter(found)
        return auctions


class AuctionFilter(_Search, PeriodFilter):
    status = django_filters.ChoiceFilter(
        label=_("Stage"), choices=Status.choices, empty_label=_("All"), method="by_status"
    )

    def by_status(self, auctions: QuerySet[Auction], name: str, status: Any) -> QuerySet[Auction]:
        return auctions.filter(in_status(status, now=timezone.now()))
