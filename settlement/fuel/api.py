from uuid import UUID

from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import JSON_OR_FILES
from core.api.warnings import warns
from core.rules.field_checks import invalid
from settlement.decades.selectors import settlement_for
from settlement.fuel import services
from settlement.fuel.pages import fuel_named
from settlement.fuel.serializers import (
    EvidenceSerializer,
    FuelReportSerializer,
    FuelUseSerializer,
    NewEvidenceSerializer,
    NewFuelReportSerializer,
)
from settlement.inputs.fuel import Evidence
from settlement.inputs.loading import load_inputs


class FuelReportEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "PUT": Permission.ACCOUNT}

    @extend_schema(responses=FuelReportSerializer)
    def get(self, request: ApiRequest, id: UUID, code: str, fuel: str) -> Response:
        """A unit's fuel report in force."""
        report = load_inputs(settlement_for(request.user, id)).reports.get((code, fuel_named(fuel)))
        if report is None:
            raise Http404
        return Response(FuelReportSerializer(report).data)

    @extend_schema(request=NewFuelReportSerializer, responses=FuelReportSerializer)
    @warns
    def put(self, request: ApiRequest, id: UUID, code: str, fuel: str) -> Response:
        """Report a unit's fuel. Under the 2022 editions only coal units do, with `quantity` alone."""
        settlement, data = settlement_for(request.user, id), self.parse(NewFuelReportSerializer)
        days = data.pop("daily_quantities", [])
        daily = {day["date"]: day["quantity"] for day in days}
        if len(daily) < len(days):
            raise invalid("daily_quantities", _("A day is given twice."), code="duplicate_day")
        report = services.report_fuel(
            settlement=settlement,
            code=code,
            fuel=fuel_named(fuel),
            daily_quantities=daily,
            actor=request.user,
            now=timezone.now(),
            **data,
        )
        return Response(FuelReportSerializer(report).data)


class StationFuelEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "PUT": Permission.ACCOUNT}

    @extend_schema(responses=FuelUseSerializer)
    def get(self, request: ApiRequest, id: UUID, station_id: UUID, fuel: str) -> Response:
        """A whole station's fuel report in force."""
        report = load_inputs(settlement_for(request.user, id)).station_reports.get(
            (station_id, fuel_named(fuel))
        )
        if report is None:
            raise Http404
        return Response(FuelUseSerializer(report).data)

    @extend_schema(request=FuelUseSerializer, responses=FuelUseSerializer)
    def put(self, request: ApiRequest, id: UUID, station_id: UUID, fuel: str) -> Response:
        """Report a whole station's fuel use by purpose, where its blocks are the units."""
        settlement = settlement_for(request.user, id)
        report = services.report_station_fuel(
            settlement=settlement,
            station=load_inputs(settlement).station(station_id),
            fuel=fuel_named(fuel),
            actor=request.user,
            now=timezone.now(),
            **self.parse(FuelUseSerializer),
        )
        return Response(FuelUseSerializer(report).data)


class EvidenceEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.ACCOUNT}
    parser_classes = JSON_OR_FILES
    serializer_class = EvidenceSerializer

    @extend_schema(responses=EvidenceSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The evidence attached to a settlement."""
        return self.paged(settlement_for(request.user, id).evidence.select_related("file"))

    @extend_schema(request=NewEvidenceSerializer, responses=EvidenceSerializer(many=True))
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Attach signed documents, and say what they show and for which units."""
        settlement, data = settlement_for(request.user, id), self.parse(NewEvidenceSerializer)
        attached = services.attach_evidence(
            settlement=settlement, actor=request.user, now=timezone.now(), **data
        )
        return self.paged(
            Evidence.objects.filter(pk__in=[each.pk for each in attached]).select_related("file")
        )
