from collections.abc import Callable
from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from auctions.series import serializers, services
from auctions.series.selectors import all_series, auctions_of, find_series
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns

OFFICER = Permission.RUN_AUCTIONS
SERIES, SETTINGS = serializers.SeriesSerializer, serializers.SeriesSettingsSerializer


class SeriesList(Endpoint):
    access = {"GET": ANYONE, "POST": OFFICER}
    serializer_class = serializers.SeriesSummarySerializer

    @extend_schema(operation_id="series_list", responses=serializers.SeriesSummarySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Latest first, with those that have ended last."""
        return self.paged(all_series())

    @extend_schema(request=SETTINGS, responses={201: SERIES})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Start a series. Its pattern is public."""
        settings = self.parse(SETTINGS)
        settings.setdefault("day_off_mw", settings["working_day_mw"])
        series = services.start_series(settings=settings, actor=request.user, now=timezone.now())
        return Response(SERIES(series).data, status=201)


class SeriesDetail(Endpoint):
    access = {"GET": ANYONE, "PATCH": OFFICER}

    @extend_schema(responses=SERIES)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The pattern, and the next auctions that it gives."""
        return Response(SERIES(find_series(id)).data)

    @extend_schema(request=SETTINGS, responses=SERIES)
    @warns
    def patch(self, request: ApiRequest, id: UUID) -> Response:
        """Change it from the first period that isn't drafted yet."""
        series, settings = find_series(id), self.parse(SETTINGS, partial=True)
        services.change_series(series=series, settings=settings, actor=request.user, now=timezone.now())
        return Response(SERIES(series).data)


class SeriesAuctions(Endpoint):
    access = {"GET": ANYONE}
    serializer_class = serializers.SeriesAuctionSerializer

    @extend_schema(responses=serializers.SeriesAuctionSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Latest period first. Only staff see drafts, which are announced like any other."""
        return self.paged(auctions_of(find_series(id), reader=request.user))


class _Step(Endpoint):
    access = {"POST": OFFICER}
    step: Callable[..., None]

    @extend_schema(request=None, responses=SERIES)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        series = find_series(id)
        self.step(series=series, actor=request.user, now=timezone.now())
        return Response(SERIES(series).data)


class Pause(_Step):
    """Draft no auction until it is resumed."""

    step = staticmethod(services.pause_series)


class Resume(_Step):
    """Go on from the first period that can still be announced."""

    step = staticmethod(services.resume_series)


class End(_Step):
    """For good. Auctions that are drafted or announced stay."""

    step = staticmethod(services.end_series)
