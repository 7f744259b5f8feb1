from datetime import date
from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.files.views import download
from core.rules.trading_time import FIRST_DATE, LAST_DATE
from monitoring.decades.selectors import period_for, periods_for
from monitoring.overview import selectors, serializers
from monitoring.overview.explained import explain
from monitoring.units.selectors import unit_for


class DaysEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.UnitDaySerializer

    @extend_schema(
        parameters=[serializers.UnitDaysQuerySerializer], responses=serializers.UnitDaySerializer(many=True)
    )
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A unit's days, each with its coverage and its hours' verdicts and pay."""
        unit, now = unit_for(request.user, id), timezone.now()
        asked = {
            "first_date": FIRST_DATE,
            "last_date": LAST_DATE,
            **self.parse_query(serializers.UnitDaysQuerySerializer),
        }
        days = self.paginate_queryset(selectors.days_between(unit, **asked)) or []
        rows = [{"day": day, "hours": list(selectors.found_hours(day, now))} for day in days]
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


class HourEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=serializers.ExplainedHourSerializer)
    def get(self, request: ApiRequest, id: UUID, day: date, hour: int) -> Response:
        """Why an hour has its verdicts: each block's seconds and estimated response, and each command's checks."""
        explained = explain(unit_for(request.user, id), day, hour)
        commands = [
            {"command": command, "checks": trace.checked.checks} for command, trace in explained.commands
        ]
        return Response(
            serializers.ExplainedHourSerializer(explained._asdict() | {"commands": commands}).data
        )


class HourDataEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(
        parameters=[serializers.HourDataQuerySerializer], responses={(200, "text/csv"): OpenApiTypes.STR}
    )
    def get(self, request: ApiRequest, id: UUID, day: date, hour: int) -> FileResponse:
        """Second by second: a block's hour with the band's edges, or a command with its plan and checks."""
        explained = explain(unit_for(request.user, id), day, hour)
        return download(*explained.seconds_file(**self.parse_query(serializers.HourDataQuerySerializer)))


class DecadesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.MonitoredDecadeSerializer

    @extend_schema(responses=serializers.MonitoredDecadeSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's decades with allotments, or all for staff, the latest first."""
        return self.paged(selectors.with_reports(periods_for(request.user)))


class DecadeEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=serializers.MonitoredDecadeInFullSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A provider's decade as it stands: its hours, reports and objections, and both acts."""
        full = selectors.decade_in_full(period_for(request.user, id), now=timezone.now())
        return Response(serializers.MonitoredDecadeInFullSerializer(full).data)


class AccountEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses=serializers.PenaltyAccountSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Account A-D: the penalties of acts that bind."""
        return Response(serializers.PenaltyAccountSerializer(selectors.penalty_account()).data)
