from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.cases.selectors import case_for
from billing.signatures.selectors import signatures, signatures_of
from billing.signatures.serializers import NewOutsideCheckSerializer, SignatureSerializer
from billing.signing.outside_checks import record_outside_check
from billing.signing.rechecks import recheck
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import JSON_OR_FILES


class SignaturesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = SignatureSerializer

    @extend_schema(responses=SignatureSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The signatures on a settlement's metering, acts and invoices."""
        return self.paged(signatures_of(case_for(request.user, id)))


class OutsideCheckEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}
    parser_classes = JSON_OR_FILES

    @extend_schema(request=NewOutsideCheckSerializer, responses=SignatureSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record an officer's check of paper, of an unverified signature, or of a signer's authority."""
        signature, data = get_object_or_404(signatures(), pk=id), self.parse(NewOutsideCheckSerializer)
        is_valid = data.pop("finding") == "valid"
        record_outside_check(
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
