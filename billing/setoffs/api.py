from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.cases.filters import CompanyQuery, in_view
from billing.cases.selectors import case_for
from billing.setoffs import services
from billing.setoffs.selectors import due_debts, set_off_for, set_offs_for
from billing.setoffs.serializers import (
    DueDebtSerializer,
    NewSetOffSerializer,
    SetOffReasonSerializer,
    SetOffSerializer,
)
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns


class DueDebtsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = DueDebtSerializer

    @extend_schema(parameters=[CompanyQuery], responses=DueDebtSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The mutual debts that can be set off now."""
        return self.paged(
            due_debts(**in_view(request.user, self.parse_query(CompanyQuery)), now=timezone.now())
        )


class SetOffsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SEE_CASES}
    serializer_class = SetOffSerializer

    @extend_schema(operation_id="set_offs_list", responses=SetOffSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Set-offs, the latest first."""
        return self.paged(set_offs_for(request.user).prefetch_related("payments"))

    @extend_schema(request=NewSetOffSerializer, responses={201: SetOffSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Propose a set-off, as a settlement officer or the company's accountant."""
        services.require_party(request.user)
        data = self.parse(NewSetOffSerializer)
        data |= {name: case_for(request.user, data[name]) for name in ("operators_debt", "companys_debt")}
        set_off = services.propose_set_off(**data, actor=request.user, now=timezone.now())
        return Response(SetOffSerializer(set_off).data, status=201)


class SetOffEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=SetOffSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One set-off."""
        return Response(SetOffSerializer(set_off_for(request.user, id)).data)


class ConfirmEndpoint(Endpoint):
    access = {"POST": Permission.SEE_CASES}

    @extend_schema(request=None, responses=SetOffSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Confirm the other party's proposal. Both debts are checked again, and fall by its sum today."""
        set_off = set_off_for(request.user, id)
        services.confirm_set_off(set_off=set_off, actor=request.user, now=timezone.now())
        return Response(SetOffSerializer(set_off).data)


class DeclineEndpoint(Endpoint):
    access = {"POST": Permission.SEE_CASES}

    @extend_schema(request=SetOffReasonSerializer, responses=SetOffSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Decline the other party's proposal, or withdraw your own."""
        services.require_party(request.user)
        set_off, data = set_off_for(request.user, id), self.parse(SetOffReasonSerializer)
        services.decline_set_off(set_off=set_off, actor=request.user, now=timezone.now(), **data)
        return Response(SetOffSerializer(set_off).data)


class ReverseEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=SetOffReasonSerializer, responses=SetOffSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Reverse both payments of a set-off that was made by mistake."""
        set_off, data = set_off_for(request.user, id), self.parse(SetOffReasonSerializer)
        services.reverse_set_off(set_off=set_off, actor=request.user, now=timezone.now(), **data)
        return Response(SetOffSerializer(set_off).data)
