from collections.abc import Callable
from uuid import UUID

import django_filters
from django.urls import reverse
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.jobs.progress import IN_PROGRESS, ProgressSerializer, progress_answer
from core.jobs.work import Preparing
from settlement.acts import serializers, services
from settlement.acts.documents import stated_calculation
from settlement.acts.jobs import order_act, ordered_act
from settlement.acts.models import Act
from settlement.acts.serializers import ActSerializer
from settlement.api import JSON_OR_FILES
from settlement.decades.calculation_schema import CalculationSerializer
from settlement.decades.selectors import act_for, acts_for, settlement_for
from settlement.rules.act_flow import State
from settlement.rules.documents import result_json
from settlement.signatures.serializers import ProofSerializer
from settlement.signatures.services import Proof


class ActFilter(django_filters.FilterSet):
    settlement = django_filters.UUIDFilter()
    state = django_filters.ChoiceFilter(choices=State.choices())


class ActsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    queryset = Act.objects.none()
    serializer_class = ActSerializer
    filterset_class = ActFilter

    @extend_schema(responses=ActSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's acts, or all for staff, the newest first."""
        return self.paged(acts_for(request.user).prefetch_related("requests__files", "requests__deadline"))


_ORDERED = OpenApiResponse(ProgressSerializer, "A worker is issuing it. GET the address in Location.")


class IssueActEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=serializers.NewActSerializer, responses={201: ActSerializer, 202: _ORDERED})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Issue an act from the inputs in force. After a signed act, it is a correcting one."""
        settlement, data = settlement_for(request.user, id), self.parse(serializers.NewActSerializer)
        try:
            act = order_act(settlement=settlement, actor=request.user, now=timezone.now(), **data)
        except Preparing as preparing:
            # Answered here, since under an Idempotency-Key an exception would take the job back.
            act_id, response = preparing.job.pk, progress_answer(preparing.job)
        else:
            act_id, response = act.pk, Response(ActSerializer(act).data, status=201)
        response["Location"] = reverse("api-act", args=[act_id])
        return response


class CorrectEndpoint(IssueActEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses={201: ActSerializer, 202: _ORDERED})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Issue a correcting act for the operator. The provider is asked to sign it."""
        return super().post(request, id)


class ActEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses={200: ActSerializer, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One act, with its files and terms. For one that a worker couldn't issue, the refusal."""
        return Response(ActSerializer(ordered_act(request.user, id)).data)


class ActCalculationEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=CalculationSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The breakdown of an act, from its own statement."""
        return Response(result_json(stated_calculation(act_for(request.user, id).issued), breakdown=True))


class StepEndpoint(Endpoint):
    """A step of `rules.act_flow`. It answers with the act as it then stands."""

    parser_classes = JSON_OR_FILES

    def take_step(
        self, request: ApiRequest, act_id: UUID, service: Callable[..., object], body: type[Serializer]
    ) -> Response:
        act, data = act_for(request.user, act_id), self.parse(body)
        arguments = {"proof": Proof(**data)} if body is ProofSerializer else data
        service(act=act, actor=request.user, now=timezone.now(), **arguments)
        return Response(ActSerializer(act_for(request.user, act_id)).data)


class SubmitEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=ProofSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send the act to the operator, with the provider's signature on its PDF."""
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
        return self.take_step(request, id, services.ask_for_information, serializers.ActQuestionSerializer)


class AnswerEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=serializers.ActAnswerSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Answer the operator's request for information."""
        return self.take_step(request, id, services.give_information, serializers.ActAnswerSerializer)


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
