from rest_framework import serializers

from billing.payments.models import Payment
from core.api.fields import DayField, UahField
from core.api.warnings import Warned


class PaymentSerializer(Warned, serializers.ModelSerializer):
    amount = UahField(help_text="With VAT. A refund is sent as a positive sum and listed as a negative one.")
    paid_date = DayField()
    reference = serializers.CharField(max_length=300, help_text="The payment order's number.")

    class Meta:
        model = Payment
        fields = ["id", "purpose", "amount", "paid_date", "reference", "reverses"]
        read_only_fields = ["purpose", "reverses"]


class ReversalSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=300)
