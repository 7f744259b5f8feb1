from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from curtailment.log.selectors import command_for
from curtailment.months.selectors import month_for, month_of, months_for
from curtailment.overview import selectors, serializers


class SummaryEndpoint(Endpoint):
    access = {"GET": ANYONE}
    serializer_class = serializers.CurtailedSerializer

    @extend_schema(responses=serializers.CurtailedSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Energy curtailed and compensation by month and technology, from accepted claims."""
        return self.paged(selectors.curtailed_by_month())


class CommandEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=serializers.CommandInFullSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One command, with its log, its estimate and the arithmetic of its penalty."""
        command = command_for(request.user, id)
        found = {
            "command": command,
            "month": month_of(command).pk,
            "figures": selectors.proposal_for(command),
        }
        return Response(serializers.CommandInFullSerializer(found).data)


class MonthsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.GreenMonthSerializer

    @extend_schema(responses=serializers.GreenMonthSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's months with commands, or all for staff, the latest first."""
        return self.paged(
            months_for(request.user).prefetch_related("claims__evidence", "claims__review_deadline")
        )


class MonthEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=serializers.GreenMonthInFullSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A producer's month: each command's estimate and amounts, its claims, and where both acts stand."""
        full = selectors.month_in_full(month_for(request.user, id), now=timezone.now())
        return Response(serializers.GreenMonthInFullSerializer(full).data)
