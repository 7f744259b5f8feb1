from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.escrow.serializers import EscrowTransferSerializer
from balancing.parties.models import Side
from balancing.parties.selectors import party_for
from balancing.parties.serializers import BalancingReasonSerializer
from balancing.standing import services
from balancing.standing.certificates import certificate_pdf, open_episodes
from balancing.standing.models import Certificate, Status
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, UahField
from core.api.media import FILE
from core.files.views import download_stored


class DefaulterSerializer(serializers.Serializer):
    name = serializers.CharField(source="party.provider.name")
    code = serializers.CharField(source="party.code")
    role = serializers.ChoiceField(Side.choices, source="party.role")
    status = serializers.ChoiceField(Status.choices)
    since = serializers.DateTimeField()


class CertifiedDebtSerializer(serializers.Serializer):
    name = serializers.CharField()
    short_name = serializers.CharField()
    code = serializers.CharField(help_text="ЄДРПОУ or РНОКПП.")
    status = serializers.ChoiceField(Status.choices)
    overdue = UahField()


class BankCertificateSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    date = DayField()
    issued_at = serializers.DateTimeField()
    lines = CertifiedDebtSerializer(many=True)
    sent_to = serializers.ListField(child=serializers.CharField())


class DefaultDecisionSerializer(BalancingReasonSerializer):
    declares = serializers.BooleanField(help_text="False puts the decision off for 2 working days.")


class LiftingSerializer(BalancingReasonSerializer):
    has_no_other_grounds = serializers.BooleanField(help_text="Those of clause 1.7.4 are absent.")


class GuaranteeClaimsSerializer(serializers.Serializer):
    claims = EscrowTransferSerializer(many=True)


class DefaultersEndpoint(Endpoint):
    access = {"GET": ANYONE}
    serializer_class = DefaulterSerializer

    @extend_schema(responses=DefaulterSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The parties in pre-default or default."""
        return self.paged(open_episodes())


class CertificatesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = BankCertificateSerializer

    @extend_schema(responses=BankCertificateSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The daily certificates for the authorised banks, the latest first."""
        return self.paged(Certificate.objects.all())


class CertificateEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """One certificate as PDF."""
        return download_stored(certificate_pdf(get_object_or_404(Certificate, pk=id), now=timezone.now()))


class DecisionEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=DefaultDecisionSerializer, responses=DefaulterSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Declare default, or put that off, after 2 working days of pre-default."""
        party, data = party_for(request.user, id), self.parse(DefaultDecisionSerializer)
        services.decide_on_default(party=party, **data, actor=request.user, now=timezone.now())
        return Response(DefaulterSerializer(open_episodes().get(party=party)).data)


class LiftEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=LiftingSerializer, responses={204: None})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Lift default, once overdue and current debt are on the escrow account."""
        party, data = party_for(request.user, id), self.parse(LiftingSerializer)
        services.lift_default(party=party, **data, actor=request.user, now=timezone.now())
        return Response(status=204)


class ClaimEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses={201: GuaranteeClaimsSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Claim the overdue debt from the party's guarantors."""
        claims = services.use_guarantee(
            party=party_for(request.user, id), actor=request.user, now=timezone.now()
        )
        return Response(GuaranteeClaimsSerializer({"claims": claims}).data, status=201)
