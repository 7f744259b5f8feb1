from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from auctions.details.filters import PeriodFilter
from auctions.details.models import Auction
from auctions.overview import exports
from auctions.overview.selectors import Market, market
from core.accounts.roles import ANYONE
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import UahField
from core.files.views import download


class AuctionFiguresSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.CharField()
    title = serializers.CharField()
    cross_section_name = serializers.CharField(allow_null=True)
    first_date = serializers.DateField()
    last_date = serializers.DateField()
    need_mwh = serializers.IntegerField()
    offered_mwh = serializers.IntegerField()
    accepted_mwh = serializers.IntegerField()
    shortfall_mwh = serializers.IntegerField()
    bidders = serializers.IntegerField()
    weighted_price = UahField(allow_null=True)
    value = UahField()


class ProviderMonthSerializer(serializers.Serializer):
    month = serializers.DateField(help_text="Its first day.")
    provider = serializers.CharField()
    accepted_mwh = serializers.IntegerField()
    value = UahField()


class MarketSerializer(serializers.Serializer):
    auctions = AuctionFiguresSerializer(many=True)
    provider_months = ProviderMonthSerializer(many=True)


class MarketEndpoint(Endpoint):
    access = {"GET": ANYONE}
    queryset = Auction.objects.all()
    filterset_class = PeriodFilter

    def market(self) -> Market:
        return market(self.filter_queryset(self.get_queryset()))


class Overview(MarketEndpoint):
    @extend_schema(filters=True, responses=MarketSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Totals for each auction whose prices are public, and what each provider won by month."""
        return Response(MarketSerializer(self.market()).data)


class OverviewCsv(MarketEndpoint):
    @extend_schema(filters=True, responses={(200, "text/csv"): OpenApiTypes.STR})
    def get(self, request: ApiRequest) -> FileResponse:
        """The totals for each auction, under the names that they have in JSON."""
        return download(exports.auctions_csv(self.market()), "rezerv-market.csv")


class OverviewXlsx(MarketEndpoint):
    @extend_schema(filters=True, responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: ApiRequest) -> FileResponse:
        """A workbook of the totals for each auction and of providers' awards by month."""
        return download(exports.workbook(self.market()), "rezerv-market.xlsx")
