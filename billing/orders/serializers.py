from rest_framework import serializers

from billing.orders.progress import OrderState
from core.api.fields import DayField, UahField
from core.api.warnings import Warned, WarningSerializer


class PayableSerializer(serializers.Serializer):
    case = serializers.UUIDField(source="case.pk")
    title = serializers.CharField(source="case")
    iban = serializers.CharField()
    due_at = serializers.DateTimeField(allow_null=True)
    owed = UahField()
    ordered = UahField(help_text="In orders that no statement has confirmed.")
    amount = UahField(help_text="The most that a new order takes.")
    flags = WarningSerializer(many=True)


class NewOrderSerializer(serializers.Serializer):
    cases = serializers.ListField(child=serializers.UUIDField(), max_length=2000)
    date = DayField(required=False, help_text="On which to pay; today if left out.")
    funds = UahField(
        required=False, allow_null=True, help_text="If they fall short, they are shared pro rata."
    )


class OrderLineSerializer(serializers.Serializer):
    number = serializers.CharField(source="line.number", help_text="The end-to-end id.")
    case = serializers.UUIDField(source="line.case_id")
    amount = UahField(source="line.amount")
    name = serializers.CharField(source="line.payee_name")
    edrpou = serializers.CharField(source="line.payee_edrpou")
    iban = serializers.CharField(source="line.payee_iban")
    purpose = serializers.CharField(source="line.purpose")
    state = serializers.ChoiceField(OrderState.choices)
    paid_date = serializers.DateField(source="line.paid_date", allow_null=True)


class PaymentOrderSerializer(Warned):
    id = serializers.UUIDField(source="order.pk")
    number = serializers.CharField(source="order.number")
    date = serializers.DateField(source="order.date")
    state = serializers.ChoiceField(OrderState.choices)
    total = UahField(source="order.total")
    funds = UahField(source="order.funds", allow_null=True, help_text="Only if they were shared pro rata.")
    created_at = serializers.DateTimeField(source="order.created_at")
    cancel_reason = serializers.CharField(source="order.cancel_reason", allow_blank=True)
    lines = OrderLineSerializer(many=True)


class OrderCancellationSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=300)
