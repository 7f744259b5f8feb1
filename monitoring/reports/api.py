from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE, JSON_OR_FILES
from core.api.warnings import warns
from core.files.views import download_stored
from core.jobs.progress import IN_PROGRESS
from core.rules.trading_time import TradingHour
from monitoring.decades.selectors import objection_for, period_for, report_for
from monitoring.reports import objections, serializers, services
from monitoring.reports.jobs import report_file
from monitoring.reports.serializers import MonitoringStepSerializer, ReportObjectionSerializer


class DecisionsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.HoursDecisionSerializer, responses=MonitoringStepSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Decide hours without data. A decision counts for as long as its hour has none."""
        period, data = period_for(request.user, id), self.parse(serializers.HoursDecisionSerializer)
        data["hours"] = [
            (each["unit"], each["service"], TradingHour(each["date"], each["hour"])) for each in data["hours"]
        ]
        services.decide_hours(period=period, **data, actor=request.user, now=timezone.now())
        return Response({})


class PenaltiesEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.ReservePenaltySerializer, responses=MonitoringStepSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Enter a penalty for account A-D (5.22.5)."""
        period, data = period_for(request.user, id), self.parse(serializers.ReservePenaltySerializer)
        services.enter_penalty(period=period, **data, actor=request.user, now=timezone.now())
        return Response({})


class ReportsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses={201: serializers.MonitoringReportSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send the decade's report, or a new one after a change."""
        report = services.send_report(
            period=period_for(request.user, id), actor=request.user, now=timezone.now()
        )
        return Response(serializers.MonitoringReportSerializer(report).data, status=201)


class ReportFileEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses={**FILE, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID, extension: str) -> FileResponse:
        """A monitoring report as it was sent."""
        return download_stored(report_file(report_for(request.user, id), extension, now=timezone.now()))


class AgreementEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=serializers.ReportAgreementSerializer, responses={204: None})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Agree with the latest report, which ends the term for objections."""
        period, data = period_for(request.user, id), self.parse(serializers.ReportAgreementSerializer)
        objections.agree_with_report(period=period, **data, actor=request.user, now=timezone.now())
        return Response(status=204)


class ObjectionsEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}
    parser_classes = JSON_OR_FILES

    @extend_schema(
        request=serializers.NewReportObjectionSerializer, responses={201: ReportObjectionSerializer}
    )
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Object to the latest report, perhaps with new telemetry."""
        period, data = period_for(request.user, id), self.parse(serializers.NewReportObjectionSerializer)
        objection = objections.object_to_report(period=period, **data, actor=request.user, now=timezone.now())
        return Response(ReportObjectionSerializer(objection).data, status=201)


class AnswerEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.ObjectionAnswerSerializer, responses=ReportObjectionSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Uphold or reject an objection. Upholding it stores its telemetry."""
        objection, data = objection_for(request.user, id), self.parse(serializers.ObjectionAnswerSerializer)
        objections.answer_objection(objection=objection, **data, actor=request.user, now=timezone.now())
        return Response(ReportObjectionSerializer(objection_for(request.user, id)).data)
