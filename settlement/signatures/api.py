from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from settlement.api import JSON_OR_FILES
from settlement.decades.selectors import settlement_for
from settlement.signatures import services
from settlement.signatures.models import TrustedAuthority
from settlement.signatures.selectors import signatures
from settlement.signatures.serializers import (
    AuthoritySerializer,
    CertificateSerializer,
    NewOutsideCheckSerializer,
    SignatureSerializer,
)


class SignaturesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = SignatureSerializer

    @extend_schema(responses=SignatureSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The signatures on a settlement's metering and acts."""
        return self.paged(signatures().filter(settlement=settlement_for(request.user, id)))


class OutsideCheckEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}
    parser_classes = JSON_OR_FILES

    @extend_schema(request=NewOutsideCheckSerializer, responses=SignatureSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record the check of a DSTU 4145 signature or a paper original."""
        signature, data = get_object_or_404(signatures(), pk=id), self.parse(NewOutsideCheckSerializer)
        is_valid = data.pop("finding") == "valid"
        services.record_outside_check(
            signature=signature, found_valid=is_valid, actor=request.user, now=timezone.now(), **data
        )
        return Response(SignatureSerializer(signature).data)


class AuthoritiesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    parser_classes = JSON_OR_FILES
    serializer_class = AuthoritySerializer

    @extend_schema(responses=AuthoritySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The certification authorities that the operator trusts."""
        return self.paged(TrustedAuthority.objects.all())

    @extend_schema(request=CertificateSerializer, responses=AuthoritySerializer(many=True))
    def post(self, request: ApiRequest) -> Response:
        """Trust the authorities in a DER or PEM file."""
        data = self.parse(CertificateSerializer)
        trusted = services.trust_authorities(actor=request.user, now=timezone.now(), **data)
        return self.paged(TrustedAuthority.objects.filter(pk__in=[authority.pk for authority in trusted]))


class AuthorityEndpoint(Endpoint):
    access = {"DELETE": Permission.SETTLE}

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Stop trusting an authority."""
        authority = get_object_or_404(TrustedAuthority, pk=id)
        services.distrust_authority(authority=authority, actor=request.user, now=timezone.now())
        return Response(status=204)
