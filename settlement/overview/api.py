from uuid import UUID

from django.http.response import HttpResponseBase
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.acts.selectors import act_for
from billing.cases.chasing import chase
from billing.payments.account import Account, with_accounts
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE
from core.api.warnings import warns
from settlement.decades.filters import SettlementFilter
from settlement.decades.models import Settlement
from settlement.decades.selectors import settlement_for, settlements_for
from settlement.following.old_readings import keep_old_readings
from settlement.following.services import reopen
from settlement.inputs.checklist import checklist
from settlement.inputs.loading import load_inputs
from settlement.inputs.stated import stated_calculation
from settlement.overview.breakdown import download_calculation
from settlement.overview.calculation_schema import CalculationSerializer
from settlement.overview.serializers import (
    ChaseSerializer,
    ChecklistSerializer,
    KeepingSerializer,
    SettlementSerializer,
)
from settlement.rules.calculation import calculate
from settlement.rules.documents import result_json, statement_json


class SettlementsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    queryset = Settlement.objects.none()
    filterset_class = SettlementFilter

    @extend_schema(responses=SettlementSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's decades with final awards, or all for staff."""
        rows = self.paginate_queryset(self.filter_queryset(with_accounts(settlements_for(request.user))))
        accounts = [Account.of(row, timezone.now()) for row in rows or ()]
        return self.get_paginated_response(SettlementSerializer(accounts, many=True).data)


class SettlementEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=SettlementSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One decade, with its terms and money."""
        return Response(
            SettlementSerializer(Account.load(settlement_for(request.user, id), timezone.now())).data
        )


class ChecklistEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=ChecklistSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The units with awards, and what is still missing before an act can be issued."""
        inputs = load_inputs(settlement_for(request.user, id))
        stations = {block.code: station.pk for station, blocks in inputs.blocks.items() for block in blocks}
        units = [
            {"code": code, "fuels": unit.fuels, "station": stations.get(code)}
            for code, unit in inputs.units.items()
        ]
        tasks = [
            {
                "code": task.code,
                "title": task.title,
                "faults": [fault.as_json() for fault in task.faults],
                "notes": [note.as_json() for note in task.notes],
            }
            for task in checklist(inputs, now=timezone.now())
        ]
        return Response(ChecklistSerializer({"units": units, "tasks": tasks, "remarks": inputs.remarks}).data)


class CalculationEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=CalculationSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The breakdown from the inputs in force. While a figure is missing, the refusal names it."""
        statement = load_inputs(settlement_for(request.user, id)).statement
        return Response(result_json(calculate(statement), breakdown=True))


class CalculationWorkbookEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID) -> HttpResponseBase:
        """The same by hour, as XLSX."""
        return download_calculation(settlement_for(request.user, id))


class StatementEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The inputs in force, as the statement that `rezerv settle` reads."""
        calculation = calculate(load_inputs(settlement_for(request.user, id)).statement)
        return Response(statement_json(calculation.statement))


class ChaseEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=ChaseSerializer, responses={204: None})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Ask the provider for its overdue act or refund."""
        settlement, body = settlement_for(request.user, id), self.parse(ChaseSerializer)
        chase(case=settlement, actor=request.user, now=timezone.now(), **body)
        return Response(status=204)


class ReopenEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses=SettlementSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Calculate a signed decade by today's readings and the provider's present VAT status."""
        settlement, now = settlement_for(request.user, id), timezone.now()
        reopen(settlement=settlement, actor=request.user, now=now)
        return Response(SettlementSerializer(Account.load(settlement, now)).data)


class KeepEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=KeepingSerializer, responses={204: None})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Leave a decade as release 1.0.0 settled it, although today's readings differ."""
        settlement, body = settlement_for(request.user, id), self.parse(KeepingSerializer)
        keep_old_readings(settlement=settlement, actor=request.user, now=timezone.now(), **body)
        return Response(status=204)


class ActCalculationEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=CalculationSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The breakdown of an act, from its own statement."""
        return Response(result_json(stated_calculation(act_for(request.user, id).issued), breakdown=True))
