from django.http.response import HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import UahField
from core.api.media import FILE
from core.jobs.progress import IN_PROGRESS
from settlement.decades.models import Settlement
from settlement.reports import selectors
from settlement.reports.filters import ReportFilter
from settlement.reports.pages import download_package


class MoneySerializer(serializers.Serializer):
    revenue = UahField(help_text="Without VAT, by signed acts. The other sums are with VAT.")
    owed = UahField()
    paid = UahField()
    outstanding = UahField()
    overdue = UahField()
    overpaid = UahField()


class BalanceSerializer(serializers.Serializer):
    provider = serializers.UUIDField(source="provider.pk")
    provider_name = serializers.CharField(source="provider.name")
    money = MoneySerializer()


class AuctionPerformanceSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.CharField()
    title = serializers.CharField()
    offered_mwh = serializers.IntegerField()
    won_mwh = serializers.IntegerField()
    win_rate = serializers.CharField(allow_null=True)
    value = UahField(help_text="At the offered prices.")


class PerformanceSerializer(serializers.Serializer):
    win_rate = serializers.CharField(allow_null=True, help_text="Per cent of the offered volume.")
    money = MoneySerializer()
    auctions = AuctionPerformanceSerializer(many=True)


class BalancesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    queryset = Settlement.objects.none()
    filterset_class = ReportFilter

    @extend_schema(responses=BalanceSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Owed, paid and overdue, by provider, at the end of `as_of`: by default of `until`, or else today."""
        chosen, now = self.filter_queryset(Settlement.objects.all()), timezone.now()
        day = ReportFilter(request.query_params, chosen).day(now)
        rows = self.paginate_queryset(selectors.summed_balances(chosen, day=day, now=now)[0])
        return self.get_paginated_response(BalanceSerializer(rows, many=True).data)


class PackageEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses={**FILE, **IN_PROGRESS})
    def get(self, request: ApiRequest, year: int, month: int) -> HttpResponseBase:
        """The documents received in a month, as a ZIP with an index, for the regulator."""
        return download_package(year, month)


class PerformanceEndpoint(Endpoint):
    access = {"GET": Permission.SEE_COMPANY}

    @extend_schema(responses=PerformanceSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Your company's win rate, revenue and money outstanding."""
        assert request.user.company_id is not None
        figures = selectors.performance(request.user.company_id, now=timezone.now())
        figures["auctions"] = selectors.with_win_rates(figures["auctions"])
        return Response(PerformanceSerializer(figures).data)
