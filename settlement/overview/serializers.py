from rest_framework import serializers

from billing.payments.account import Stage
from billing.payments.serializers import PaymentSerializer
from core.api.errors import FaultSerializer
from core.api.fields import UahField, due_at
from core.api.warnings import Warned, WarningSerializer


class SettlementSerializer(Warned):
    """One provider's decade under one edition."""

    id = serializers.UUIDField(source="case.pk")
    provider = serializers.UUIDField(source="case.provider_id")
    provider_name = serializers.CharField(source="case.provider.name")
    first_date = serializers.DateField(source="case.first_date")
    last_date = serializers.DateField(source="case.last_date")
    edition = serializers.CharField(source="case.edition_code")
    stage = serializers.ChoiceField(Stage.choices)
    won_mwh = serializers.IntegerField(source="case.won_mwh")
    metering_due_at = due_at("case.metering_deadline")
    act_due_at = due_at("case.act_deadline")
    owed = UahField(source="owed.gross", help_text="With VAT, by the last signed act.")
    paid = UahField()
    due = UahField(help_text="`owed`, or less if the awards and inputs in force no longer bear it out.")
    outstanding = UahField()
    payable = UahField(help_text="The part of `outstanding` whose invoices and signatures are in.")
    withheld = UahField(help_text="Signed for and unpaid, but taken away by a correction, final or not.")
    overdue = UahField()
    overpaid = UahField()
    expected_refund = UahField(help_text="What more is overpaid if the published corrections become final.")
    charges_vat = serializers.BooleanField(source="case.charges_vat")
    payments = PaymentSerializer(many=True)


class SettlementTaskSerializer(serializers.Serializer):
    code = serializers.CharField()
    title = serializers.CharField()
    faults = FaultSerializer(many=True, help_text="Empty once the task is done.")
    notes = FaultSerializer(many=True, help_text="What deserves a look, but doesn't stop the act.")


class SettledUnitSerializer(serializers.Serializer):
    code = serializers.CharField()
    fuels = serializers.ListField(child=serializers.CharField())
    station = serializers.UUIDField(allow_null=True, help_text="For a block.")


class ChecklistSerializer(serializers.Serializer):
    units = SettledUnitSerializer(many=True)
    tasks = SettlementTaskSerializer(many=True)
    remarks = WarningSerializer(
        many=True, help_text="Why less is settled than the results and the metering show."
    )


class ChaseSerializer(serializers.Serializer):
    message = serializers.CharField(max_length=5000)


class KeepingSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=5000)
