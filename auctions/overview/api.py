from uuid import UUID

from django.http import FileResponse
from django_filters.utils import translate_validation
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from auctions.details.filters import PeriodFilter
from auctions.details.models import Auction
from auctions.overview import exports, questions, serializers, shares
from auctions.overview.by_auction import Market, market
from auctions.overview.scope import MarketFilter, Scope, scope_of
from auctions.overview.selectors import history
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.files.views import download

CSV, XLSX = {(200, "text/csv"): OpenApiTypes.STR}, {(200, "*/*"): OpenApiTypes.BINARY}


class MarketEndpoint(Endpoint):
    access = {"GET": ANYONE}
    queryset = Auction.objects.all()
    filterset_class = PeriodFilter

    def market(self) -> Market:
        return market(self.filter_queryset(self.get_queryset()))


class Overview(MarketEndpoint):
    @extend_schema(filters=True, responses=serializers.MarketSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Totals for each auction whose prices are public, and what each provider won by month.

        An auction counts whole if any of its days is in the period. For exact dates, see `market/history/`.
        """
        return Response(serializers.MarketSerializer(self.market()).data)


class OverviewCsv(MarketEndpoint):
    @extend_schema(filters=True, responses=CSV)
    def get(self, request: ApiRequest) -> FileResponse:
        """The totals for each auction, under the names that they have in JSON."""
        return download(exports.auctions_csv(self.market()), "rezerv-market.csv")


class OverviewXlsx(MarketEndpoint):
    @extend_schema(filters=True, responses=XLSX)
    def get(self, request: ApiRequest) -> FileResponse:
        """A workbook of the totals for each auction and of providers' awards by month."""
        return download(exports.workbook(self.market()), "rezerv-market.xlsx")


class ScopedEndpoint(Endpoint):
    access = {"GET": ANYONE}
    queryset = Auction.objects.none()
    filterset_class = MarketFilter

    def scope(self, *, is_whole: bool = False) -> Scope:
        filters = MarketFilter(self.request.query_params, self.queryset)
        if not filters.is_valid():
            raise translate_validation(filters.errors)
        return scope_of(filters.form.cleaned_data, is_whole=is_whole)


class History(ScopedEndpoint):
    @extend_schema(filters=True, responses=serializers.MarketHistorySerializer)
    def get(self, request: ApiRequest) -> Response:
        """Prices and volumes by day or month, for exactly these dates. With none, the latest 31 days."""
        scope = self.scope()
        return Response(
            serializers.MarketHistorySerializer({"by": scope.by, **history(scope)._asdict()}).data
        )


class HoursCsv(ScopedEndpoint):
    @extend_schema(filters=True, responses=CSV)
    def get(self, request: ApiRequest) -> FileResponse:
        """A row for each hour of each auction whose prices are public. With no dates, all of them."""
        return download(exports.hours_csv(self.scope(is_whole=True)), "rezerv-market-hours.csv")


class HoursXlsx(ScopedEndpoint):
    @extend_schema(filters=True, responses=XLSX)
    def get(self, request: ApiRequest) -> FileResponse:
        """The same hours as a workbook, with their sums by day or month and by provider."""
        return download(exports.hours_workbook(self.scope(is_whole=True)), "rezerv-market-hours.xlsx")


class Competition(ScopedEndpoint):
    @extend_schema(filters=True, responses=serializers.CompetitionSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Concentration, offers against need, indispensable providers, and prices against the cost price."""
        scope = self.scope()
        whole, periods = shares.competition(scope, history(scope))
        return Response(
            serializers.CompetitionSerializer({"by": scope.by, "whole": whole, "periods": periods}).data
        )


class Providers(ScopedEndpoint):
    @extend_schema(
        operation_id="market_providers_list",
        filters=True,
        responses=serializers.MarketShareSerializer(many=True),
    )
    def get(self, request: ApiRequest) -> Response:
        """Each provider that offered for these dates, the largest winner first."""
        scope = self.scope()
        page = self.paginate_queryset(shares.shares(scope, history(scope).whole))
        return self.get_paginated_response(serializers.MarketShareSerializer(page, many=True).data)


class ProviderHistory(ScopedEndpoint):
    @extend_schema(filters=True, responses=serializers.ProviderHistorySerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """What one provider offered and won, by day or month."""
        provider, scope = shares.listed_provider(id), self.scope()
        whole, periods = shares.provider_history(provider, scope, history(scope))
        answer = {"by": scope.by, "whole": whole, "periods": periods}
        return Response(serializers.ProviderHistorySerializer(answer).data)


class ProviderAuctions(ScopedEndpoint):
    @extend_schema(filters=True, responses=serializers.AuctionShareSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """What one provider offered and won for these dates in each auction, latest first."""
        page = self.paginate_queryset(shares.provider_auctions(shares.listed_provider(id), self.scope()))
        rows = shares.with_auctions(page or [])
        return self.get_paginated_response(serializers.AuctionShareSerializer(rows, many=True).data)


class ScreenEndpoint(ScopedEndpoint):
    access = {"GET": Permission.READ_AUDIT}

    def asked(self, screen: questions.Screen) -> Response:
        scope = self.scope()
        found = screen.word(scope, self.paginate_queryset(screen.groups(scope)) or [])
        return self.get_paginated_response(serializers.ScreenQuestionSerializer(found, many=True).data)


class SamePrices(ScreenEndpoint):
    @extend_schema(filters=True, responses=serializers.ScreenQuestionSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Pairs of rivals that named the same prices. These are questions to ask, not findings."""
        return self.asked(questions.SAME_PRICES)


class HeldBack(ScreenEndpoint):
    @extend_schema(filters=True, responses=serializers.ScreenQuestionSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Units that offered less than they could when it mattered. These are questions to ask, not findings."""
        return self.asked(questions.HELD_BACK)
