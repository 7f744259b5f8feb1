from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from auctions.details.selectors import find_auction
from auctions.details.serializers import (
    AuctionSerializer,
    AuctionSummarySerializer,
    NeedField,
    ReasonSerializer,
)
from auctions.results.view import result_view
from auctions.shortfall import services
from auctions.shortfall.selectors import shortfall_of
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import InstantField
from core.api.warnings import warns


class ShortfallSerializer(serializers.Serializer):
    uncovered = NeedField(help_text="Each hour by the version of the results that settles it.")
    need = NeedField(help_text="What of it can still be bought, and isn't in an announced auction.")
    auctions = AuctionSummarySerializer(source="reruns", many=True)


class ShortfallGateSerializer(serializers.Serializer):
    gate_opens_at = InstantField(required=False, help_text="Now by default.")
    gate_closes_at = InstantField(
        required=False,
        help_text="By default after one to four hours, or sooner where the first hour needs it.",
    )
    announce = serializers.BooleanField(
        source="announces", default=False, help_text="Announce the draft too."
    )


class Shortfall(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.RUN_AUCTIONS}

    @extend_schema(responses=ShortfallSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """What the results leave uncovered, even before they are published."""
        view = result_view(find_auction(request.user, id), reader=request.user, now=timezone.now())
        return Response(ShortfallSerializer(shortfall_of(view.auction, now=view.now)).data)

    @extend_schema(
        request=ShortfallGateSerializer, responses={201: AuctionSerializer, 200: AuctionSerializer}
    )
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Draft an auction for what the published results left uncovered. 200 if it updates an earlier draft."""
        auction, body = find_auction(request.user, id), self.parse(ShortfallGateSerializer)
        rerun = services.auction_again(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(AuctionSerializer(rerun.auction).data, status=201 if rerun.is_new else 200)


class LeaveShortfall(Endpoint):
    access = {"POST": Permission.RUN_AUCTIONS}

    @extend_schema(request=ReasonSerializer, responses={204: None})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """End the task without buying the shortfall. Only staff read the reason."""
        auction, body = find_auction(request.user, id), self.parse(ReasonSerializer)
        services.leave_uncovered(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(status=204)
