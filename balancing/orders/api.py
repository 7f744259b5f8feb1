from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.escrow.models import Order, Transfer
from balancing.escrow.serializers import EscrowTransferSerializer
from balancing.orders import services
from balancing.orders.due import due_transfers
from balancing.orders.files import download_order
from balancing.parties.selectors import party_for
from balancing.parties.serializers import BalancingReasonSerializer, PartyNameSerializer
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, UahField, due_at
from core.api.media import FILE


class DueTransferSerializer(serializers.Serializer):
    key = serializers.CharField(help_text="It changes with the sum.")
    party = PartyNameSerializer()
    purpose = serializers.ChoiceField(Transfer.Purpose.choices)
    amount = UahField()
    day = DayField()
    obstacle = serializers.CharField(allow_blank=True, help_text="Why it can't be ordered yet.")


class NewEscrowOrderSerializer(serializers.Serializer):
    keys = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="By default, all that are due."
    )


class EscrowOrderSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.CharField(source="__str__")
    created_at = serializers.DateTimeField()
    transfers = EscrowTransferSerializer(many=True)


class EscrowRefundSerializer(serializers.Serializer):
    amount = UahField(max_digits=15)
    due_at = due_at("deadline")


class DueEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = DueTransferSerializer

    @extend_schema(responses=DueTransferSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The transfers, credits and refunds that are in no order yet."""
        return self.paged(due_transfers(timezone.now()))


class OrdersEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    serializer_class = EscrowOrderSerializer

    @extend_schema(responses=EscrowOrderSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The orders, the latest first."""
        return self.paged(Order.objects.prefetch_related("transfers"))

    @extend_schema(request=NewEscrowOrderSerializer, responses={201: EscrowOrderSerializer, 204: None})
    def post(self, request: ApiRequest) -> Response:
        """Make an order. 204 if the keys were only of refunds with nothing left to return."""
        order = services.make_order(
            **self.parse(NewEscrowOrderSerializer), actor=request.user, now=timezone.now()
        )
        return Response(EscrowOrderSerializer(order).data, status=201) if order else Response(status=204)


class OrderFileEndpoint(Endpoint):
    access = {"GET": Permission.SETTLE}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID, extension: str) -> FileResponse:
        """The order as `xml` (pain.001.001.09), `xlsx` or `csv`."""
        return download_order(get_object_or_404(Order, pk=id), extension, timezone.now())


class TransfersEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = EscrowTransferSerializer

    @extend_schema(responses=EscrowTransferSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A party's transfers, credits, refunds and claims on its guarantor, the latest first."""
        return self.paged(party_for(request.user, id).transfers.reverse())


class CancelEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=BalancingReasonSerializer, responses=EscrowTransferSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Cancel a line or a claim that the bank won't pay. It recalls nothing from the bank."""
        transfer, data = get_object_or_404(Transfer, pk=id), self.parse(BalancingReasonSerializer)
        services.cancel_transfers(transfers=[transfer], **data, actor=request.user, now=timezone.now())
        return Response(EscrowTransferSerializer(Transfer.objects.get(pk=id)).data)


class RefundEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=EscrowRefundSerializer, responses={201: EscrowRefundSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Ask for free funds back."""
        party, data = party_for(request.user, id), self.parse(EscrowRefundSerializer)
        refund = services.request_refund(party=party, **data, actor=request.user, now=timezone.now())
        return Response(EscrowRefundSerializer(refund).data, status=201)
