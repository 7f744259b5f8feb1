from uuid import UUID

import django_filters
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.json import Parser
from providers.admission import serializers, services
from providers.admission.models import CrossSection, GasContract, Pause
from providers.admission.selectors import gas_contracts_for
from providers.register.api import find_provider


class CrossSectionFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("units__code", lookup_expr="iexact")


class GasContractFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("unit__code", lookup_expr="iexact")
    provider = django_filters.UUIDFilter("unit__provider_id")


class _OfCrossSections(Endpoint):
    queryset = CrossSection.objects.prefetch_related("units")
    serializer_class = serializers.CrossSectionSerializer

    def save(self, request: ApiRequest, section: CrossSection | None) -> object:
        services.require_cross_section_editor(request.user)
        values = self.parse(serializers.CrossSectionSerializer)
        saved = services.save_cross_section(
            cross_section=section, actor=request.user, now=timezone.now(), **values
        )
        return self.get_serializer(saved).data


class CrossSectionsEndpoint(_OfCrossSections):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SEE_ALL}
    filterset_class = CrossSectionFilter

    @extend_schema(
        operation_id="cross_sections_list", responses=serializers.CrossSectionSerializer(many=True)
    )
    def get(self, request: ApiRequest) -> Response:
        """The cross-sections, by name."""
        return self.paged(self.get_queryset())

    @extend_schema(responses={201: serializers.CrossSectionSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Add a cross-section. For a registrar or an auction officer."""
        return Response(self.save(request, None), 201)


class CrossSectionEndpoint(_OfCrossSections):
    access = {"GET": Permission.SEE_ALL, "PUT": Permission.SEE_ALL, "DELETE": Permission.SEE_ALL}

    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A cross-section and its units."""
        return Response(self.get_serializer(get_object_or_404(CrossSection, pk=id)).data)

    def put(self, request: ApiRequest, id: UUID) -> Response:
        """Replace its name and units. For a registrar or an auction officer."""
        return Response(self.save(request, get_object_or_404(CrossSection, pk=id)))

    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Delete one that no auction names. For a registrar or an auction officer."""
        section = get_object_or_404(CrossSection, pk=id)
        services.delete_cross_section(cross_section=section, actor=request.user, now=timezone.now())
        return Response(status=204)


class PausesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.TRADE}
    queryset = Pause.objects.none()
    serializer_class = serializers.PauseSerializer

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The provider's pauses, latest first."""
        return self.paged(find_provider(request, id).pauses.order_by("-started_at", "pk"))

    @extend_schema(responses={201: serializer_class})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Give notice of a pause in offering for cross-section auctions (4.4)."""
        provider, values = find_provider(request, id), self.parse(self.serializer_class)
        pause = services.start_pause(provider=provider, actor=request.user, now=timezone.now(), **values)
        return Response(self.get_serializer(pause).data, 201)


class EndPauseEndpoint(Endpoint):
    access = {"POST": Permission.TRADE}
    serializer_class = serializers.PauseSerializer

    @extend_schema(request=None)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """End the running pause."""
        pause = services.end_pause(
            provider=find_provider(request, id), actor=request.user, now=timezone.now()
        )
        return Response(self.get_serializer(pause).data)


class GasContractsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.TRADE}
    queryset = GasContract.objects.none()
    serializer_class = serializers.GasContractSerializer
    filterset_class = GasContractFilter
    parser_classes = [Parser, MultiPartParser]

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your units' gas contracts; for staff, everyone's."""
        return self.paged(gas_contracts_for(request.user))

    @extend_schema(request=serializers.NewGasContractSerializer, responses={201: serializer_class})
    def post(self, request: ApiRequest) -> Response:
        """Add a unit's gas contract, for the 2022 editions; as multipart to attach its copy."""
        values = self.parse(serializers.NewGasContractSerializer)
        contract = services.add_gas_contract(actor=request.user, now=timezone.now(), **values)
        return Response(self.get_serializer(contract).data, 201)


class GasContractEndpoint(Endpoint):
    access = {"DELETE": Permission.TRADE}
    serializer_class = serializers.GasContractSerializer

    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Remove a gas contract."""
        contract = get_object_or_404(gas_contracts_for(request.user), pk=id)
        services.remove_gas_contract(contract=contract, actor=request.user, now=timezone.now())
        return Response(status=204)
