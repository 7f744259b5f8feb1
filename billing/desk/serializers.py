from rest_framework import serializers

from billing.cases.filters import CompanyQuery
from billing.desk.forms import STAGES
from core.api.errors import RefusalSerializer
from core.api.fields import DayField, UahField
from core.api.warnings import WarningSerializer


class CasesQuery(CompanyQuery):
    kind = serializers.CharField(required=False)
    since = DayField(required=False, help_text="With `until`, it bounds the first day of a case's period.")
    until = DayField(required=False)


class DeskQuery(CasesQuery):
    stage = serializers.ChoiceField(STAGES, required=False, help_text="By default, all but the finished.")


class DeskSumsSerializer(serializers.Serializer):
    unsigned = UahField(help_text="What the acts that are being signed would add.")
    operator_owes = UahField()
    company_owes = UahField()
    overdue = UahField()


class DeskRowSerializer(DeskSumsSerializer):
    case = serializers.UUIDField(source="case.pk")
    kind = serializers.CharField(source="case.kind_code")
    company = serializers.UUIDField(source="case.provider_id")
    company_name = serializers.CharField(source="case.provider.name")
    first_date = DayField(source="case.first_date")
    last_date = DayField(source="case.last_date")
    stage = serializers.CharField(source="account.stage")
    act = serializers.UUIDField(
        source="act.pk", allow_null=True, help_text="The open one, or the last signed."
    )
    due_at = serializers.DateTimeField(allow_null=True)


class StageTotalSerializer(DeskSumsSerializer):
    stage = serializers.CharField()
    cases = serializers.IntegerField()


class ActsQuery(serializers.Serializer):
    act = serializers.ListField(child=serializers.UUIDField())


class BatchSigningSerializer(serializers.Serializer):
    """Signature files or ZIPs of them as `signatures`, or else the paper copies' signer and date."""

    acts = serializers.ListField(child=serializers.UUIDField())
    signatures = serializers.ListField(child=serializers.FileField(allow_empty_file=True), required=False)
    signer_name = serializers.CharField(required=False, max_length=200)
    signer_position = serializers.CharField(required=False, max_length=200)
    signed_date = DayField(required=False)


class BatchCheckSerializer(serializers.Serializer):
    signatures = serializers.ListField(child=serializers.UUIDField())
    note = serializers.CharField(max_length=5000)


class BatchPaymentSerializer(serializers.Serializer):
    case = serializers.UUIDField()
    amount = UahField()
    reference = serializers.CharField(max_length=300)
    is_refund = serializers.BooleanField(default=False)


class BatchPaymentsSerializer(serializers.Serializer):
    paid_date = DayField()
    payments = BatchPaymentSerializer(many=True)


class BatchItemSerializer(serializers.Serializer):
    id = serializers.UUIDField(allow_null=True, help_text="Null for a file.")
    name = serializers.CharField()


class RefusedItemSerializer(BatchItemSerializer):
    error = RefusalSerializer(source="refusal.as_json")


class BatchOutcomeSerializer(serializers.Serializer):
    done = BatchItemSerializer(many=True)
    refused = RefusedItemSerializer(many=True)
    warnings = WarningSerializer(many=True)
