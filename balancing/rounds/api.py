from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from balancing.parties.serializers import BalancingReasonSerializer
from balancing.reports.selectors import report_for
from balancing.reports.serializers import BalancingReportSerializer
from balancing.rounds.services import replace_decade_report
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint


class ReplaceEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=BalancingReasonSerializer, responses={201: BalancingReportSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Replace a decade report by one from the inputs in force."""
        report, data = report_for(request.user, id), self.parse(BalancingReasonSerializer)
        new = replace_decade_report(report=report, **data, actor=request.user, now=timezone.now())
        return Response(BalancingReportSerializer(new).data, status=201)
