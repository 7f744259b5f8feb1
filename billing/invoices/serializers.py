from rest_framework import serializers

from billing.acts.serializers import TaxInvoiceSerializer


class InvoiceReplacementSerializer(serializers.Serializer):
    number = serializers.CharField(max_length=50)
    reason = serializers.CharField(max_length=300)


class TaxInvoiceReplacementSerializer(TaxInvoiceSerializer):
    reason = serializers.CharField(max_length=300)
