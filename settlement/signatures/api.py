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
from settlement.signatures.rechecks import recheck
from settlement.signatures.selectors import signatures, signatures_of
from settlement.signatures.serializers import (
    NewOutsideCheckSerializer,
    SignatureSerializer,
)


class SignaturesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = SignatureSerializer

    @extend_schema(responses=SignatureSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The signatures on a settlement's metering and acts."""
        return self.paged(signatures_of(settlement_for(request.user, id)))


class OutsideCheckEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}
    parser_classes = JSON_OR_FILES

    @extend_schema(request=NewOutsideCheckSerializer, responses=SignatureSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record an officer's check of paper, of an unverified signature, or of a signer's authority."""
        signature, data = get_object_or_404(signatures(), pk=id), self.parse(NewOutsideCheckSerializer)
        is_valid = data.pop("finding") == "valid"
        services.record_outside_check(
            signature=signature, found_valid=is_valid, actor=request.user, now=timezone.now(), **data
        )
        return Response(SignatureSerializer(signature).data)


class RecheckEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses=SignatureSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Check a stored signature again, as of when it was received, with what is trusted and known now."""
        recheck(signature=get_object_or_404(signatures(), pk=id), actor=request.user, now=timezone.now())
        return Response(SignatureSerializer(signatures().get(pk=id)).data)
