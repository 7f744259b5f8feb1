from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.corrections import selectors, services
from balancing.corrections.models import Correction
from balancing.parties.models import Side
from balancing.parties.serializers import BalancingReasonSerializer, PartyNameSerializer
from balancing.rounds.models import Round
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, UahField


class BalancingCorrectionSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    first_date = DayField(help_text="Of the month.")
    role = serializers.ChoiceField(Side.choices)
    ground = serializers.ChoiceField(Correction.Ground.choices)
    reason = serializers.CharField(
        max_length=500, required=False, write_only=True, help_text="Of an unplanned one."
    )
    serial = serializers.IntegerField(read_only=True)
    stage = serializers.ChoiceField(Correction.Stage.choices, read_only=True)


class CorrectionRemarkSerializer(serializers.Serializer):
    party = PartyNameSerializer(read_only=True)
    text = serializers.CharField(max_length=5000)
    created_at = serializers.DateTimeField(read_only=True)
    passed_at = serializers.DateTimeField(read_only=True, allow_null=True)
    answered_at = serializers.DateTimeField(read_only=True, allow_null=True)


class AccountAFSerializer(serializers.Serializer):
    credits = UahField()
    debits = UahField()
    to_ua4 = UahField()
    shared = UahField()


class WholeCorrectionSerializer(BalancingCorrectionSerializer):
    remarks = CorrectionRemarkSerializer(many=True, source="shown_remarks")
    account = AccountAFSerializer(allow_null=True, help_text="A-F, without VAT. For staff.")


def _answer(request: ApiRequest, id: UUID, status: int = 200) -> Response:
    correction = selectors.correction_for(request.user, id)
    account = selectors.account_af(correction) if request.user.is_operator else None
    vars(correction).update(shown_remarks=selectors.remarks_for(request.user, correction), account=account)
    return Response(WholeCorrectionSerializer(correction).data, status=status)


def _step(request: ApiRequest, id: UUID, service: Callable[..., object], **data: Any) -> Response:
    service(
        correction=selectors.correction_for(request.user, id), **data, actor=request.user, now=timezone.now()
    )
    return _answer(request, id)


class CorrectionsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SETTLE}
    serializer_class = BalancingCorrectionSerializer

    @extend_schema(responses=BalancingCorrectionSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The corrections of your roles, the latest first."""
        return self.paged(selectors.corrections_for(request.user))

    @extend_schema(request=BalancingCorrectionSerializer, responses={201: WholeCorrectionSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Start a month's correction, once all its updated data is uploaded."""
        data = self.parse(BalancingCorrectionSerializer)
        return _answer(
            request, services.open_correction(**data, actor=request.user, now=timezone.now()).pk, 201
        )


class CorrectionEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=WholeCorrectionSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One correction, with your remarks, or for staff all remarks and account A-F."""
        return _answer(request, id)


class RemarkEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=CorrectionRemarkSerializer, responses=WholeCorrectionSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send remarks on your preliminary report."""
        selectors.correction_for(request.user, id)
        return _step(request, id, services.send_remark, **self.parse(CorrectionRemarkSerializer))


class PassEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses=WholeCorrectionSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Pass the new remarks to the metering administrator."""
        return _step(request, id, services.pass_remarks)


class AnswerEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses=WholeCorrectionSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Mark the remarks that were passed on as answered, after uploading the answer's data."""
        return _step(request, id, services.close_remarks)


class CancelEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=BalancingReasonSerializer, responses=WholeCorrectionSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Cancel a correction that has no correction reports yet."""
        return _step(request, id, services.cancel_correction, **self.parse(BalancingReasonSerializer))


class SkipEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=BalancingReasonSerializer, responses={204: None})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Leave out a month's next planned correction, for which no updated data came."""
        round, data = get_object_or_404(Round, pk=id), self.parse(BalancingReasonSerializer)
        services.skip_planned_correction(round=round, **data, actor=request.user, now=timezone.now())
        return Response(status=204)
