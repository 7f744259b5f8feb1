from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.acts.api import StepEndpoint
from billing.acts.selectors import act_for
from billing.acts.serializers import ActSerializer
from billing.rules.flow import Step
from billing.signatures.serializers import ProofSerializer
from billing.signing import information, serializers, services
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest


class SubmitEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=ProofSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Sign the act's PDF for the company, which sends it to the operator."""
        return self.take_step(request, id, services.submit_act, ProofSerializer)


class WithdrawEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=serializers.ActWithdrawalSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Withdraw an act that the operator hasn't signed."""
        return self.take_step(request, id, services.withdraw_act, serializers.ActWithdrawalSerializer)


class AskEndpoint(StepEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.ActQuestionSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Ask the provider for more information (edition 2023-01)."""
        return self.take_step(request, id, information.ask_for_information, serializers.ActQuestionSerializer)


class AnswerEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=serializers.ActAnswerSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Answer the operator's request for information."""
        return self.take_step(request, id, information.give_information, serializers.ActAnswerSerializer)


class SignEndpoint(StepEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=ProofSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Sign the act's PDF for the operator."""
        return self.take_step(request, id, services.sign_act, ProofSerializer)


class SignAgainEndpoint(StepEndpoint):
    access = {"POST": Permission.SEE_CASES}

    @extend_schema(request=ProofSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Sign a signed act again, for the side whose signature was found invalid."""
        services.require_lost_signature(act_for(request.user, id), request.user)
        return self.take_step(request, id, services.sign_again, ProofSerializer)


class RefuseEndpoint(StepEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.ActRefusalSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Refuse the act, with its defects."""
        return self.take_step(request, id, services.refuse_act, serializers.ActRefusalSerializer)


class RecallEndpoint(WithdrawEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.ActWithdrawalSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Withdraw the operator's own act, which the company hasn't answered."""
        act_for(request.user, id).case.kind.flow.transition(Step.RECALL)
        return super().post(request, id)


class DisputeEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=serializers.ActRefusalSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Object to an act that the operator sent. Its figures apply until they are corrected."""
        return self.take_step(request, id, services.dispute_act, serializers.ActRefusalSerializer)
