from rest_framework import serializers

from billing.setoffs.models import SetOff
from core.api.fields import UahField
from core.api.warnings import Warned


class DueDebtSerializer(serializers.Serializer):
    company = serializers.UUIDField(source="case.provider_id")
    case = serializers.UUIDField(source="case.pk")
    is_operators_debt = serializers.BooleanField()
    amount = UahField()


class NewSetOffSerializer(serializers.Serializer):
    operators_debt = serializers.UUIDField(help_text="The case in which the operator owes.")
    companys_debt = serializers.UUIDField(help_text="The case in which the company owes.")
    amount = UahField(required=False, help_text="The smaller debt by default.")


class SetOffSerializer(Warned, serializers.ModelSerializer):
    number = serializers.CharField()
    amount = UahField()
    state = serializers.CharField(help_text="proposed, confirmed, declined, withdrawn or reversed.")

    class Meta:
        model = SetOff
        fields = [
            "id", "number", "company", "operators_debt", "companys_debt", "amount", "by_operator",
            "state", "reason", "created_at", "answered_at", "payments", "warnings",
        ]  # fmt: skip


class SetOffReasonSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=300)
