from datetime import date
from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from auctions.details.selectors import find_auction
from auctions.results import services
from auctions.results.jobs import csv_file, workbook_file
from auctions.results.view import ResultView, result_view
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import UahField
from core.api.warnings import Warned, WarningSerializer, warns
from core.files.views import download_stored
from core.jobs.progress import IN_PROGRESS

VERSION = OpenApiParameter(
    "version", int, description="An earlier version of the results; the latest by default."
)


class HourResultSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField()
    need_mw = serializers.IntegerField()
    offered_mw = serializers.IntegerField()
    accepted_mw = serializers.IntegerField()
    shortfall_mw = serializers.IntegerField()
    marginal_price = UahField(
        allow_null=True, help_text="Null with no award, or while offers are confidential."
    )
    weighted_price = UahField(allow_null=True)


class ProviderResultSerializer(serializers.Serializer):
    provider = serializers.CharField()
    offered_mwh = serializers.IntegerField()
    accepted_mwh = serializers.IntegerField()
    weighted_price = UahField(allow_null=True)
    value = UahField(help_text="At the offered prices.")


class UnreachedSerializer(serializers.Serializer):
    hours = serializers.IntegerField(help_text="How many, from the auction's first.")
    last_date = serializers.DateField()
    last_hour = serializers.IntegerField()


class ResultSerializer(Warned):
    version = serializers.IntegerField(source="result.version")
    reason = serializers.CharField(source="result.reason", allow_blank=True)
    published_at = serializers.DateTimeField(source="result.publication.published_at", allow_null=True)
    appeal_due_at = serializers.DateTimeField(source="auction.appeal_due_at", allow_null=True)
    offers_are_public = serializers.BooleanField(source="shows_offers")
    providers = ProviderResultSerializer(
        source="sellers", many=True, allow_null=True, help_text="Null while offers are confidential."
    )
    hours = HourResultSerializer(many=True)
    unreached = UnreachedSerializer(
        allow_null=True, help_text="Hours that began before this version stood, and aren't settled by it."
    )
    forfeits = serializers.DictField(
        child=serializers.CharField(), help_text="By unit, the ground on which it loses earlier hours too."
    )
    clashes = WarningSerializer(many=True, help_text="Awards that exceed what their plant has left.")


class ChanceSerializer(serializers.Serializer):
    price = UahField(help_text="The highest at which the step would have won this much.")
    accepted_mw = serializers.IntegerField()
    displaced_mw = serializers.IntegerField(help_text="What your other steps would then have lost.")


_CHANCES = "For your own step that didn't win in full: where it would have won more, and all that it could."


class AwardSerializer(serializers.Serializer):
    provider = serializers.CharField(source="bidder.provider")
    unit = serializers.CharField(source="bidder.unit")
    date = serializers.DateField()
    hour = serializers.IntegerField()
    price = UahField()
    volume_mw = serializers.IntegerField()
    accepted_mw = serializers.IntegerField()
    chances = ChanceSerializer(
        many=True, required=False, help_text=f"{_CHANCES} Empty while offers are confidential."
    )


class AwardDaySerializer(serializers.Serializer):
    date = serializers.DateField(required=False, help_text="Only this day.")


class ExplainedSerializer(serializers.Serializer):
    step = AwardSerializer(source="row")
    explanation = serializers.CharField(source="text")
    is_below_pmin = serializers.BooleanField()
    chances = ChanceSerializer(many=True, help_text=_CHANCES)


def view_for(request: ApiRequest, auction_id: UUID) -> ResultView:
    auction = find_auction(request.user, auction_id)
    return result_view(
        auction, reader=request.user, now=timezone.now(), version=request.query_params.get("version")
    )


class Results(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(parameters=[VERSION], responses=ResultSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Totals by provider and by hour. Staff can read them before they are published."""
        return Response(ResultSerializer(view_for(request, id)).data)


class PublishResults(Endpoint):
    access = {"POST": Permission.RUN_AUCTIONS}

    @extend_schema(request=None, responses=ResultSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Publish the results and start the appeal period. 409 until the gate has closed and clearing is done."""
        services.publish_results(
            auction=find_auction(request.user, id), actor=request.user, now=timezone.now()
        )
        return Response(ResultSerializer(view_for(request, id)).data)


class HourSteps(Endpoint):
    access = {"GET": ANYONE}
    serializer_class = ExplainedSerializer

    @extend_schema(
        operation_id="auctions_results_hour",
        parameters=[VERSION, OpenApiParameter("day", OpenApiTypes.DATE, "path")],
        responses=ExplainedSerializer(many=True),
    )
    def get(self, request: ApiRequest, id: UUID, day: date, hour: int) -> Response:
        """One hour's merit order, with why each step won what it did."""
        view = view_for(request, id)
        return self.paged(list(view.explain(view.slot_of(day, hour), reader=request.user)))


class OwnAwards(Endpoint):
    access = {"GET": Permission.SEE_COMPANY}

    @extend_schema(parameters=[VERSION, AwardDaySerializer], responses=AwardSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Your company's steps and what each won, even while offers are confidential."""
        view, day = view_for(request, id), self.parse_query(AwardDaySerializer).get("date")
        rows: Any = [row for row in view.own_rows(request.user) if day in (None, row.date)]
        shown: Any = self.paginate_queryset(rows)
        awards = [row._asdict() | {"chances": view.chances_of(row)} for row in shown]
        return self.get_paginated_response(AwardSerializer(awards, many=True).data)


class ResultsCsv(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(parameters=[VERSION], responses={(200, "text/csv"): OpenApiTypes.STR})
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """Every counted step with what it won, in the columns of `rezerv clear`."""
        return download_stored(csv_file(view_for(request, id)))


class ResultsXlsx(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(parameters=[VERSION], responses={(200, "*/*"): OpenApiTypes.BINARY, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """A workbook of every counted step and of the totals by hour."""
        return download_stored(workbook_file(view_for(request, id)))
