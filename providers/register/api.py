from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns
from core.files.views import download
from providers.register import serializers
from providers.register.downloads import register_csv, register_xlsx
from providers.register.extracts import issue_extract
from providers.register.filters import ProviderFilter, RegisterFilter, listed_role
from providers.register.models import Declaration, Extract, Provider
from providers.register.selectors import providers_for, register_entries
from providers.register.standing import change_standing


def find_provider(request: ApiRequest, id: UUID) -> Provider:
    return get_object_or_404(providers_for(request.user), pk=id)


class RegisterEndpoint(Endpoint):
    access = {"GET": ANYONE}
    queryset = Provider.objects.none()
    serializer_class = serializers.RegisterEntrySerializer
    filterset_class = RegisterFilter

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The public Register of reserve providers, or of the `role` that is named, by name."""
        return self.paged(register_entries(listed_role(request.query_params)))


class RegisterDownloadEndpoint(Endpoint):
    access = {"GET": ANYONE}
    queryset = Provider.objects.none()
    filterset_class = RegisterFilter
    extension = ""

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY}, filters=True)
    def get(self, request: ApiRequest) -> FileResponse:
        """The Register as a table, with a row for each unit."""
        write = register_csv if self.extension == "csv" else register_xlsx
        entries = register_entries(listed_role(request.query_params))
        return download(write(self.filter_queryset(entries)), f"register.{self.extension}")


class ProvidersEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    queryset = Provider.objects.none()
    serializer_class = serializers.ProviderSummarySerializer
    filterset_class = ProviderFilter

    @extend_schema(operation_id="providers_list", responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your own company; for staff, every company, candidates too."""
        return self.paged(providers_for(request.user))


class ProviderEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.ProviderSerializer

    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A company's approved details, units and timeline."""
        return Response(self.get_serializer(find_provider(request, id)).data)


class DeclarationsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    queryset = Declaration.objects.none()
    serializer_class = serializers.DeclarationSerializer

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Every declaration that the company's units have had, latest first."""
        rows = Declaration.objects.filter(unit__provider=find_provider(request, id))
        return self.paged(rows.select_related("unit__station").order_by("-effective_at", "unit__code"))


class StandingEndpoint(Endpoint):
    access = {"POST": Permission.KEEP_REGISTER}
    serializer_class = serializers.ProviderSerializer

    @extend_schema(request=serializers.StandingChangeSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Suspend, reinstate or remove a provider."""
        values = self.parse(serializers.StandingChangeSerializer)
        change_standing(provider=find_provider(request, id), actor=request.user, now=timezone.now(), **values)
        return Response(self.get_serializer(find_provider(request, id)).data)


class ExtractsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SEE_CASES}
    queryset = Extract.objects.none()
    serializer_class = serializers.ExtractSerializer

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The extracts issued so far, latest first."""
        return self.paged(find_provider(request, id).extracts.select_related("file"))

    @extend_schema(request=None, responses={201: serializer_class})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Issue a PDF extract from the Register. For the registrar and the company's administrator."""
        extract = issue_extract(provider=find_provider(request, id), actor=request.user, now=timezone.now())
        return Response(self.get_serializer(extract).data, 201)
