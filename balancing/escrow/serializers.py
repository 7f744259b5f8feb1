from rest_framework import serializers

from balancing.escrow.models import Transfer
from billing.orders.progress import OrderState
from core.api.fields import DayField, UahField


class EscrowTransferSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.CharField()
    party = serializers.UUIDField(source="party_id")
    purpose = serializers.ChoiceField(Transfer.Purpose.choices)
    amount = UahField()
    wording = serializers.CharField(allow_blank=True, help_text="The payment's purpose, for the bank.")
    state = serializers.ChoiceField(OrderState.choices)
    paid_date = DayField(allow_null=True)


class EscrowEntrySerializer(serializers.Serializer):
    id = serializers.UUIDField()
    date = DayField()
    amount = UahField(help_text="Positive if it came in.")
    name = serializers.CharField(allow_blank=True)
    purpose = serializers.CharField(allow_blank=True)
    transfer = serializers.UUIDField(source="transfer_id", allow_null=True)


class EscrowPartSerializer(serializers.Serializer):
    report = serializers.UUIDField(source="demand.id", help_text="The one that first required it.")
    amount = UahField()
    held = UahField()
    unfunded = UahField()
    due_at = serializers.DateTimeField(source="demand.due_at")


class EscrowSerializer(serializers.Serializer):
    balance = UahField()
    current = UahField()
    held = UahField()
    overdue = UahField()
    free = UahField()
    leaving = UahField(help_text="Refunds that are ordered, and in no statement yet.")
    owed_to_party = UahField()
    parts = EscrowPartSerializer(many=True)
