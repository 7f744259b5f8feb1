from rest_framework import serializers

from core.api.fields import UahField
from core.api.warnings import Warned
from core.files.serializers import FileSerializer
from settlement.api import DayField
from settlement.payments.models import Payment

_REASON = "Why it replaces the one before it. Empty in an act's first."


class TotalsSerializer(serializers.Serializer):
    net = UahField()
    vat = UahField()
    gross = UahField()


class InvoiceSerializer(serializers.Serializer):
    number = serializers.CharField(max_length=50)
    date = serializers.DateField(read_only=True)
    totals = TotalsSerializer(read_only=True)
    iban = serializers.CharField(read_only=True)
    pdf = FileSerializer(read_only=True)
    reason = serializers.CharField(read_only=True, help_text=_REASON)


class InvoiceReplacementSerializer(serializers.Serializer):
    number = serializers.CharField(max_length=50)
    reason = serializers.CharField(max_length=300)


class TaxInvoiceSerializer(serializers.Serializer):
    number = serializers.CharField(max_length=50)
    registered_date = DayField()
    reason = serializers.CharField(read_only=True, help_text=_REASON)


class TaxInvoiceReplacementSerializer(TaxInvoiceSerializer):
    reason = serializers.CharField(max_length=300)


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
