from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.files.serializers import FileSerializer
from providers.register.selectors import providers_for
from providers.signers import services
from providers.signers.models import RegisteredSigner
from providers.signers.selectors import signer_for, signers_of


class RegisteredSignerSerializer(serializers.ModelSerializer):
    proof = FileSerializer()

    class Meta:
        model = RegisteredSigner
        fields = [
            "id",
            "name",
            "position",
            "rnokpp",
            "basis",
            "proof",
            "first_date",
            "last_date",
            "created_at",
        ]


class NewRegisteredSignerSerializer(serializers.ModelSerializer):
    proof = serializers.FileField()

    class Meta:
        model = RegisteredSigner
        fields = ["name", "position", "rnokpp", "basis", "proof", "first_date", "last_date"]


class EndOfAuthoritySerializer(serializers.Serializer):
    last_date = serializers.DateField()


class ProviderSignersEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = RegisteredSignerSerializer

    @extend_schema(responses=RegisteredSignerSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Who may sign for a company, and when."""
        return self.paged(signers_of(get_object_or_404(providers_for(request.user), pk=id).pk))


class SignersEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SEE_CASES}
    parser_classes = [MultiPartParser]
    serializer_class = RegisteredSignerSerializer

    @extend_schema(responses=RegisteredSignerSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your own company's signers; for staff, the operator's."""
        return self.paged(signers_of(request.user.company_id))

    @extend_schema(request=NewRegisteredSignerSerializer, responses={201: RegisteredSignerSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Register a signer, as your company's administrator or the operator's."""
        services.require_registrar_of(request.user, provider_id := request.user.company_id)
        data = self.parse(NewRegisteredSignerSerializer)
        signer = services.register_signer(
            provider_id=provider_id, **data, actor=request.user, now=timezone.now()
        )
        return Response(RegisteredSignerSerializer(signer).data, status=201)


class EndOfAuthorityEndpoint(Endpoint):
    access = {"POST": Permission.SEE_CASES}

    @extend_schema(request=EndOfAuthoritySerializer, responses=RegisteredSignerSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """End a signer's authority, yesterday at the earliest."""
        signer = signer_for(request.user, id)
        services.require_registrar_of(request.user, signer.provider_id)
        data = self.parse(EndOfAuthoritySerializer)
        services.end_authority(signer=signer, **data, actor=request.user, now=timezone.now())
        return Response(RegisteredSignerSerializer(signer).data)
