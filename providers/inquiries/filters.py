import django_filters
from django.db.models import Q, QuerySet
from django_filters.rest_framework import BooleanFilter

from providers.inquiries.models import Inquiry


class InquiryFilter(django_filters.FilterSet):
    provider = django_filters.UUIDFilter()
    is_open = BooleanFilter(method="by_openness")

    def by_openness(self, rows: QuerySet[Inquiry], name: str, is_open: bool) -> QuerySet[Inquiry]:
        unanswered = Q(answered_at=None, withdrawn_at=None)
        return rows.filter(unanswered if is_open else ~unanswered)
