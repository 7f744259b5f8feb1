from collections.abc import Callable
from uuid import UUID

import django_filters
from django.urls import reverse
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from billing.acts import serializers
from billing.acts.issuing import Particulars, draft_act
from billing.acts.jobs import order_act, ordered_act
from billing.acts.models import Act
from billing.acts.selectors import act_for, acts_for
from billing.acts.serializers import ActSerializer
from billing.cases.selectors import case_for
from billing.rules.flow import State
from billing.signatures.serializers import ProofSerializer
from billing.signatures.services import Proof
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import JSON_OR_FILES
from core.jobs.progress import IN_PROGRESS, ProgressSerializer, progress_answer
from core.jobs.work import Preparing


class ActFilter(django_filters.FilterSet):
    settlement = django_filters.UUIDFilter(field_name="case")
    kind = django_filters.CharFilter(field_name="case__kind_code")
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
        case, data = case_for(request.user, id), self.parse(serializers.NewActSerializer)
        draft = draft_act(case, actor=request.user, now=timezone.now())
        try:
            act = order_act(draft, Particulars(**data), actor=request.user)
        except Preparing as preparing:
            # Answered here, since under an Idempotency-Key an exception would take the job back.
            act_id, response = preparing.job.pk, progress_answer(preparing.job)
        else:
            act_id, response = act.pk, Response(ActSerializer(act).data, status=201)
        response["Location"] = reverse("api-act", args=[act_id])
        return response


class CorrectEndpoint(IssueActEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.NewActSerializer, responses={201: ActSerializer, 202: _ORDERED})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Issue a correcting act for the operator. The provider is asked to sign it."""
        return super().post(request, id)


class ActEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses={200: ActSerializer, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One act, with its files and terms. For one that a worker couldn't issue, the refusal."""
        return Response(ActSerializer(ordered_act(request.user, id)).data)


class StepEndpoint(Endpoint):
    """A step of `rules.flow`. It answers with the act as it then stands."""

    parser_classes = JSON_OR_FILES

    def take_step(
        self, request: ApiRequest, act_id: UUID, service: Callable[..., object], body: type[Serializer]
    ) -> Response:
        act, data = act_for(request.user, act_id), self.parse(body)
        arguments = {"proof": Proof(**data)} if body is ProofSerializer else data
        service(act=act, actor=request.user, now=timezone.now(), **arguments)
        return Response(ActSerializer(act_for(request.user, act_id)).data)
