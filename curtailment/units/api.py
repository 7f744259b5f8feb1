from collections.abc import Callable
from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns
from core.files.kinds import TABLE
from core.layouts.answers import Subject
from curtailment.units import importing, serializers, services
from curtailment.units.selectors import unit_for, units_for
from curtailment.units.serializers import GreenRowsTakenSerializer, GreenUnitSerializer


def _answer(request: ApiRequest, unit_id: UUID, status: int = 200) -> Response:
    return Response(GreenUnitSerializer(unit_for(request.user, unit_id)).data, status=status)


class UnitsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.KEEP_REGISTER}
    serializer_class = GreenUnitSerializer

    @extend_schema(responses=GreenUnitSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's green units, or all for staff."""
        return self.paged(units_for(request.user))

    @extend_schema(request=serializers.NewGreenUnitSerializer, responses={201: GreenUnitSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Register a green producer's unit, with its first tariff."""
        data = self.parse(serializers.NewGreenUnitSerializer)
        return _answer(
            request, services.register_unit(**data, actor=request.user, now=timezone.now()).pk, 201
        )


class UnitEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "PATCH": Permission.KEEP_REGISTER}

    @extend_schema(responses=GreenUnitSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One green unit, with its dated technical data and tariffs."""
        return _answer(request, id)

    @extend_schema(request=serializers.GreenUnitChangeSerializer, responses=GreenUnitSerializer)
    def patch(self, request: ApiRequest, id: UUID) -> Response:
        """Change the unit's name, technology or last day in service."""
        unit, data = unit_for(request.user, id), self.parse(serializers.GreenUnitChangeSerializer)
        services.amend_unit(unit=unit, **data, actor=request.user, now=timezone.now())
        return _answer(request, id)


class TableEndpoint(Endpoint):
    parser_classes = [MultiPartParser]

    def take(self, request: ApiRequest, subject: Subject, service: Callable[..., list]) -> Response:
        file = self.parse(serializers.GreenTableSerializer)["file"]
        TABLE.check(file)
        read = importing.read_rows(subject, file.read())
        new = service(read=read, actor=request.user, now=timezone.now())
        taken = {"units": [unit.code for unit in new], "notes": read.notes + read.questions}
        return Response(GreenRowsTakenSerializer(taken).data, status=201)


class ImportEndpoint(TableEndpoint):
    access = {"POST": Permission.KEEP_REGISTER}

    @extend_schema(request=serializers.GreenTableSerializer, responses={201: GreenRowsTakenSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Register the units of a table, all or none. One that its producer already has is left as it is."""
        return self.take(request, importing.units_subject(), importing.import_units)


class TariffImportEndpoint(TableEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.GreenTableSerializer, responses={201: GreenRowsTakenSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Enter the tariffs of a table, all or none."""
        return self.take(request, importing.tariffs_subject(), importing.import_tariffs)


class RatingsEndpoint(Endpoint):
    access = {"POST": Permission.KEEP_REGISTER}

    @extend_schema(request=serializers.GreenRatingSerializer, responses=GreenUnitSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Change the unit's technical data from the first day of a month."""
        unit, data = unit_for(request.user, id), self.parse(serializers.GreenRatingSerializer)
        services.rate_unit(unit=unit, **data, actor=request.user, now=timezone.now())
        return _answer(request, id)


class TariffsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.GreenTariffSerializer, responses=GreenUnitSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Enter a tariff or auction price from a day on. One with the same day is corrected by it."""
        unit, data = unit_for(request.user, id), self.parse(serializers.GreenTariffSerializer)
        services.set_tariff(unit=unit, **data, actor=request.user, now=timezone.now())
        return _answer(request, id)
