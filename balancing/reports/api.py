from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from balancing.reports import serializers
from balancing.reports.arithmetic import settle
from balancing.reports.documents import download_report
from balancing.reports.hours import member_parts
from balancing.reports.selectors import report_for, reports_for
from balancing.rules.results import report_json
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE, JSON_FILE


class ReportsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.BalancingReportSerializer

    @extend_schema(parameters=[serializers.BalancingReportQuery], responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your reports, or all for staff, the latest first."""
        return self.paged(reports_for(request.user, **self.parse_query(serializers.BalancingReportQuery)))


class ReportEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=serializers.WholeBalancingReportSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One report, with each hour's arithmetic and each member's part."""
        report = report_for(request.user, id)
        settled = settle(report)
        vars(report).update(
            result=report_json(settled, breakdown=True), members=member_parts(report, settled)
        )
        return Response(serializers.WholeBalancingReportSerializer(report).data)


class ReportFileEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=JSON_FILE | FILE)
    def get(self, request: ApiRequest, id: UUID, extension: str) -> FileResponse:
        """The report as `pdf` or `xlsx`, or its statement as `json`."""
        return download_report(report_for(request.user, id), extension, now=timezone.now())
