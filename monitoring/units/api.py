from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns
from monitoring.units import serializers, services
from monitoring.units.selectors import unit_for, units_for
from monitoring.units.serializers import ReserveUnitSerializer


def _answer(request: ApiRequest, unit_id: UUID, status: int = 200) -> Response:
    return Response(ReserveUnitSerializer(unit_for(request.user, unit_id)).data, status=status)


class UnitsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.KEEP_REGISTER}
    serializer_class = ReserveUnitSerializer

    @extend_schema(responses=ReserveUnitSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's monitored units, or all for staff."""
        return self.paged(units_for(request.user))

    @extend_schema(request=serializers.NewReserveUnitSerializer, responses={201: ReserveUnitSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Register a BSP's unit, with its first block."""
        data = self.parse(serializers.NewReserveUnitSerializer)
        unit = services.register_unit(**data, actor=request.user, now=timezone.now())
        return _answer(request, unit.pk, 201)


class UnitEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=ReserveUnitSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One monitored unit, with its blocks' dated data and the operator's orders."""
        return _answer(request, id)


class RatingsEndpoint(Endpoint):
    access = {"POST": Permission.KEEP_REGISTER}

    @extend_schema(request=serializers.BlockRatingSerializer, responses=ReserveUnitSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Add a block, or change one's data from a day on. Those days are judged again."""
        unit, data = unit_for(request.user, id), self.parse(serializers.BlockRatingSerializer)
        services.rate_block(unit=unit, **data, actor=request.user, now=timezone.now())
        return _answer(request, id)


class OrdersEndpoint(Endpoint):
    access = {"POST": Permission.DISPATCH}

    @extend_schema(request=serializers.DeadBandOrderSerializer, responses=ReserveUnitSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Enter an order for another dead band. Its hours are judged again."""
        unit, data = unit_for(request.user, id), self.parse(serializers.DeadBandOrderSerializer)
        services.order_dead_band(unit=unit, **data, actor=request.user, now=timezone.now())
        return _answer(request, id)
