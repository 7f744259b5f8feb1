from datetime import date
from typing import Any

from django.http import FileResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from auctions.schedule import exports
from auctions.schedule.selectors import Schedule, schedule_for
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.rules.trading_time import FIRST_DATE, LAST_DATE


def _check_year(day: date) -> None:
    if not FIRST_DATE <= day <= LAST_DATE:
        raise serializers.ValidationError(_("Check the year."))


class ScheduleQuerySerializer(serializers.Serializer):
    first_date = serializers.DateField(
        required=False, validators=[_check_year], help_text="Today by default."
    )
    last_date = serializers.DateField(
        required=False,
        validators=[_check_year],
        help_text="Included. By default the last with results, within 31 days.",
    )
    unit = serializers.SlugField(required=False)


class ScheduleCsvQuerySerializer(ScheduleQuerySerializer):
    marks = serializers.BooleanField(default=False, help_text="Adds the other fields of an hour as columns.")


class ScheduledHourSerializer(serializers.Serializer):
    awarded_mw = serializers.IntegerField()
    first_mw = serializers.IntegerField(help_text="By the results as they were first published.")
    expected_mw = serializers.IntegerField(help_text="Once the corrections that are published become final.")
    excess_mw = serializers.IntegerField(help_text="Won besides, but beyond Pmax, and so not awarded.")
    is_final = serializers.BooleanField()


class ScheduledDaySerializer(serializers.Serializer):
    unit = serializers.CharField(
        allow_blank=True, help_text="Empty for the total of awards that are sealed from staff."
    )
    date = serializers.DateField()
    auction_numbers = serializers.ListField(child=serializers.CharField())
    hours = ScheduledHourSerializer(
        source="slots", many=True, help_text="Every trading hour of the day, from 1."
    )


class ScheduleEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    def schedule(self, request: ApiRequest, query: Any = None) -> Schedule:
        asked = self.parse_query(ScheduleQuerySerializer) if query is None else query
        return schedule_for(request.user, now=timezone.now(), **asked)


class ScheduleDays(ScheduleEndpoint):
    serializer_class = ScheduledDaySerializer

    @extend_schema(parameters=[ScheduleQuerySerializer], responses=ScheduledDaySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """MW by day, unit and hour over all auctions, for up to 62 days: your company's, or for staff everyone's."""
        return self.paged(self.schedule(request).lines)


class ScheduleCsv(ScheduleEndpoint):
    @extend_schema(parameters=[ScheduleCsvQuerySerializer], responses={(200, "text/csv"): OpenApiTypes.STR})
    def get(self, request: ApiRequest) -> FileResponse:
        """`unit,date,hour,awarded_mw` for each hour with an award, for a period of any length."""
        query = self.parse_query(ScheduleCsvQuerySerializer)
        with_marks = query.pop("marks")
        return exports.csv_file(self.schedule(request, query), with_marks=with_marks)


class ScheduleXlsx(ScheduleEndpoint):
    @extend_schema(parameters=[ScheduleQuerySerializer], responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: ApiRequest) -> FileResponse:
        """A workbook with a row for each unit's day, and a sheet of what corrections have changed."""
        return exports.workbook_file(self.schedule(request))


class SchedulePdf(ScheduleEndpoint):
    @extend_schema(parameters=[ScheduleQuerySerializer], responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: ApiRequest) -> FileResponse:
        """The same to print, in Ukrainian."""
        return exports.pdf_file(self.schedule(request))
