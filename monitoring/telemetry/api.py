from uuid import UUID

from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.models import Token
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.people.authentication import BearerToken
from core.rules.refusals import Forbidden
from monitoring.telemetry import selectors, serializers
from monitoring.telemetry.models import PushToken
from monitoring.telemetry.serializers import PushTokenSerializer, TelemetryDeliverySerializer
from monitoring.telemetry.services import require_sender, send_telemetry
from monitoring.telemetry.tokens import PushTokenAuthentication, issue_push_token, revoke_push_token
from monitoring.units.models import ReserveUnit
from monitoring.units.selectors import unit_for


def _push_token(request: Request) -> PushToken | None:
    token: object = request.auth
    return token if isinstance(token, PushToken) else None


def _unit(request: ApiRequest, unit_id: UUID | None) -> ReserveUnit | None:
    return unit_for(request.user, unit_id) if unit_id else None


class TelemetryEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SEE_CASES}
    authentication_classes = [PushTokenAuthentication, BearerToken]
    parser_classes = [MultiPartParser]
    serializer_class = TelemetryDeliverySerializer
    # A file that is sent twice changes nothing, and a large one mustn't be copied inside a transaction.
    guards_retries = False

    @extend_schema(responses=TelemetryDeliverySerializer(many=True))
    def get(self, request: ApiRequest, id: UUID | None = None) -> Response:
        """The files and batches that were sent, the latest first."""
        if _push_token(request):
            raise Forbidden(
                "push_token", _("This token can only add telemetry, and only where it was issued.")
            )
        return self.paged(selectors.deliveries_to(_unit(request, id)))

    @extend_schema(request=serializers.TelemetryFileSerializer, responses={201: TelemetryDeliverySerializer})
    def post(self, request: ApiRequest, id: UUID | None = None) -> Response:
        """Send a file or a batch, with your own token or a push token. Ask `deliveries/{id}/` what became of it."""
        unit = _unit(request, id)
        require_sender(request.user, unit)
        data = self.parse(serializers.TelemetryFileSerializer)
        delivery = send_telemetry(
            unit=unit, **data, push_token=_push_token(request), actor=request.user, now=timezone.now()
        )
        return Response(TelemetryDeliverySerializer(delivery).data, status=201)


class FrequencyEndpoint(TelemetryEndpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.DISPATCH}


class DeliveryEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    authentication_classes = [PushTokenAuthentication, BearerToken]

    @extend_schema(responses=TelemetryDeliverySerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """What became of a file or a batch. A push token sees only its own."""
        delivery = selectors.delivery_for(request.user, id)
        if (token := _push_token(request)) and delivery.push_token_id != token.pk:
            raise Http404
        return Response(TelemetryDeliverySerializer(delivery).data)


class TokensEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SEE_CASES}
    serializer_class = PushTokenSerializer

    @extend_schema(responses=PushTokenSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID | None = None) -> Response:
        """Your side's live push tokens."""
        return self.paged(selectors.live_tokens(_unit(request, id), request.user, now=timezone.now()))

    @extend_schema(request=PushTokenSerializer, responses={201: serializers.IssuedPushTokenSerializer})
    def post(self, request: ApiRequest, id: UUID | None = None) -> Response:
        """Issue a token that can only add telemetry here. It can't outlive the token that asks for it."""
        unit, parent = _unit(request, id), request.auth
        require_sender(request.user, unit)
        assert isinstance(parent, Token)
        data = self.parse(PushTokenSerializer)["token"]
        token, secret = issue_push_token(
            unit=unit, **data, parent=parent, actor=request.user, now=timezone.now()
        )
        return Response({**PushTokenSerializer(token).data, "secret": secret}, status=201)


class FrequencyTokensEndpoint(TokensEndpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.DISPATCH}


class TokenEndpoint(Endpoint):
    access = {"DELETE": Permission.SEE_CASES}

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Revoke a push token of your side's."""
        push_token = selectors.push_token_for(request.user, id)
        revoke_push_token(push_token=push_token, actor=request.user, now=timezone.now())
        return Response(status=204)
