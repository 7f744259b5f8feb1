from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.prices import services
from billing.prices.models import DayAhead, Rate
from billing.prices.pages import download_trades
from billing.prices.serializers import (
    DayAheadSerializer,
    NewDayAheadSerializer,
    RateSerializer,
    TradesSerializer,
)
from billing.prices.tables import read_trades
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE, JSON_OR_FILES
from core.api.warnings import warns
from core.files.kinds import TABLE


class RatesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    serializer_class = RateSerializer

    @extend_schema(responses=RateSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Dated gas price caps and VAT rates."""
        return self.paged(Rate.objects.all())

    @extend_schema(request=RateSerializer, responses=RateSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Set a cap or a rate from a date, in place of any from the same date."""
        rate = services.set_rate(actor=request.user, now=timezone.now(), **self.parse(RateSerializer))
        return Response(RateSerializer(rate).data)


class RateEndpoint(Endpoint):
    access = {"DELETE": Permission.SETTLE}

    @extend_schema(responses={204: None})
    @warns
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Remove a cap or a rate that was entered by mistake."""
        services.remove_rate(rate=get_object_or_404(Rate, pk=id), actor=request.user, now=timezone.now())
        return Response(status=204)


class DayAheadEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    serializer_class = DayAheadSerializer

    @extend_schema(responses=DayAheadSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The decades' day-ahead prices."""
        return self.paged(DayAhead.objects.all())

    @extend_schema(request=NewDayAheadSerializer, responses=DayAheadSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Set a decade's day-ahead price."""
        data = self.parse(NewDayAheadSerializer)
        day_ahead = services.set_day_ahead_price(actor=request.user, now=timezone.now(), **data)
        return Response(DayAheadSerializer(day_ahead).data)


class TradesImportEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}
    parser_classes = JSON_OR_FILES
    serializer_class = DayAheadSerializer

    @extend_schema(request=TradesSerializer, responses=DayAheadSerializer(many=True))
    def post(self, request: ApiRequest) -> Response:
        """Import whole days of hourly prices and volumes. No decade's price changes until it is set."""
        data = self.parse(TradesSerializer)
        sources: list[tuple[str, bytes | str]] = [("", data["table"])] if "table" in data else []
        for file in data.get("files", ()):
            TABLE.check(file)
            sources.append((file.name, file.read()))
        days = read_trades(sources, day=data.get("date"))
        rows = services.import_trades(days=days, actor=request.user, now=timezone.now())
        return self.paged(DayAhead.objects.filter(pk__in=[row.pk for row in rows]))


class TradesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID) -> HttpResponseBase:
        """A decade's imported hours, as CSV."""
        return download_trades(id)
