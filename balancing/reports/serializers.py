from rest_framework import serializers

from balancing.rules.escrow import ReportKind
from core.api.fields import DayField, MwhField, UahField, due_at

KINDS = [each.value for each in ReportKind]


class BalancingReportQuery(serializers.Serializer):
    party = serializers.UUIDField(required=False)
    kind = serializers.ChoiceField(KINDS, required=False)
    month = DayField(required=False, help_text="Any day of it.")


class BalancingReportSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.CharField()
    party = serializers.UUIDField(source="party_id")
    code = serializers.CharField(help_text="The party's X-code.")
    kind = serializers.ChoiceField(KINDS)
    first_date = DayField()
    last_date = DayField()
    issued_at = serializers.DateTimeField()
    up_mwh = MwhField(
        source="up", help_text="Surplus, or energy upwards. In a correction, of the hours' changes."
    )
    down_mwh = MwhField(source="down")
    credit = UahField(source="credit_net", help_text="Without VAT, as is `debit`.")
    debit = UahField(source="debit_net")
    share = UahField(help_text="Of subaccount UA-4. It is within `credit` or `debit`.")
    net = UahField(source="totals.net")
    vat = UahField(source="totals.vat")
    gross = UahField(source="totals.gross", help_text="Negative where the party pays.")
    required_on_escrow = UahField(source="required")
    due_at = due_at("deadline")
    case = serializers.UUIDField(source="case_id", allow_null=True, help_text="For its act, at the desk.")


class MemberPartSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField(allow_blank=True)
    surplus_mwh = MwhField(source="surplus")
    shortage_mwh = MwhField(source="shortage")
    worth = UahField(help_text="At the group's prices, without VAT. It is in no act.")
    hourly_mwh = serializers.ListField(child=MwhField(), source="hourly")


class WholeBalancingReportSerializer(BalancingReportSerializer):
    versions = serializers.ListField(
        child=serializers.IntegerField(), help_text="Of the inputs that it rests on."
    )
    result = serializers.DictField(help_text="As `rezerv settle --breakdown` prints it.")
    members = MemberPartSerializer(many=True)
