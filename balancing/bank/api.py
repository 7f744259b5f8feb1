from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.bank.services import assign_entry, book_statements, unmatched_entries
from balancing.escrow.models import Booking, Transfer
from balancing.escrow.serializers import EscrowEntrySerializer, EscrowTransferSerializer
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.errors import FaultSerializer
from core.api.fields import DayField
from core.api.media import JSON_OR_FILES
from core.files.serializers import FileSerializer


class EscrowStatementsSerializer(serializers.Serializer):
    files = serializers.ListField(child=serializers.FileField(), required=False, max_length=100)
    through_date = DayField(
        required=False, help_text="All escrow accounts' statements are now in up to this day."
    )


class EscrowBookingSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    created_at = serializers.DateTimeField()
    files = FileSerializer(many=True)
    through_date = DayField(allow_null=True, help_text="Null if any account was refused.")
    new = serializers.IntegerField()
    known = serializers.IntegerField()
    refused = FaultSerializer(many=True, help_text="`unit` is the account.")


class StatementsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    parser_classes = JSON_OR_FILES
    serializer_class = EscrowBookingSerializer

    @extend_schema(responses=EscrowBookingSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The uploads of statements, the latest first."""
        return self.paged(Booking.objects.prefetch_related("files"))

    @extend_schema(request=EscrowStatementsSerializer, responses={201: EscrowBookingSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Book statements of escrow accounts and of the special-regime account. Each is booked whole or not at all."""
        booking = book_statements(
            **self.parse(EscrowStatementsSerializer), actor=request.user, now=timezone.now()
        )
        return Response(EscrowBookingSerializer(booking).data, status=201)


class UnmatchedEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = EscrowEntrySerializer

    @extend_schema(responses=EscrowEntrySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The special-regime account's entries that match no transfer, the latest first."""
        return self.paged(unmatched_entries())


class AssignedEntrySerializer(serializers.Serializer):
    entry = serializers.UUIDField(source="entry_id")


class AssignEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=AssignedEntrySerializer, responses=EscrowTransferSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Recognise one of those entries as a guarantor's payment of this claim."""
        claim = get_object_or_404(Transfer, pk=id)
        assign_entry(
            claim=claim, **self.parse(AssignedEntrySerializer), actor=request.user, now=timezone.now()
        )
        return Response(EscrowTransferSerializer(claim).data)
