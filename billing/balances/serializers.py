from rest_framework import serializers

from billing.cases.filters import CompanyQuery
from core.api.fields import DayField, UahField

_FAVOUR = "Positive in the operator's favour."


class DayQuery(CompanyQuery):
    as_of = DayField(required=False, help_text="The end of this day; today by default.")


class AgeingSerializer(serializers.Serializer):
    total = UahField()
    not_overdue = UahField(help_text="Within its term, or with no term running.")
    days_1_30 = UahField()
    days_31_60 = UahField()
    days_61_90 = UahField()
    over_90_days = UahField()


class OpenSumSerializer(serializers.Serializer):
    case = serializers.UUIDField(source="case.pk")
    act = serializers.UUIDField(source="act.pk", allow_null=True, help_text="Null for an overpayment.")
    is_operators_debt = serializers.BooleanField()
    amount = UahField()
    days_late = serializers.IntegerField()


class CompanyBalanceSerializer(serializers.Serializer):
    company = serializers.UUIDField(source="company.pk")
    company_name = serializers.CharField(source="company.name")
    operator_owes = AgeingSerializer()
    company_owes = AgeingSerializer()
    unallocated = UahField(help_text="Positive if the operator has paid it.")
    balance = UahField(help_text=_FAVOUR)
    claims = OpenSumSerializer(many=True)


class ReconciliationLineSerializer(serializers.Serializer):
    date = DayField()
    document = serializers.CharField(help_text="act, correction, payment, refund, reversal or unallocated.")
    reference = serializers.CharField()
    case = serializers.UUIDField(source="case.pk", allow_null=True)
    amount = UahField(help_text=_FAVOUR)


class ReconciliationSerializer(serializers.Serializer):
    company = serializers.UUIDField(source="company.pk")
    since = DayField()
    until = DayField()
    opening = UahField(help_text=_FAVOUR)
    lines = ReconciliationLineSerializer(many=True)
    closing = UahField(help_text=_FAVOUR)


class AccrualSerializer(serializers.Serializer):
    first_date = DayField()
    last_date = DayField()
    unpaid = UahField()
    days = serializers.IntegerField()
    days_in_year = serializers.IntegerField()
    interest = UahField()


class LateInterestSerializer(serializers.Serializer):
    company = serializers.UUIDField(source="case.provider_id")
    case = serializers.UUIDField(source="case.pk")
    act = serializers.UUIDField(source="act.pk")
    act_number = serializers.CharField(source="act.issued.number")
    is_operators_debt = serializers.BooleanField(source="case.operator_pays")
    days = serializers.IntegerField()
    interest = UahField()
    accruals = AccrualSerializer(many=True)
