from rest_framework import serializers

from core.api.errors import FaultSerializer
from core.api.fields import UahField
from core.api.warnings import Warned, WarningSerializer
from settlement.api import due_at
from settlement.payments.account import Stage
from settlement.payments.serializers import PaymentSerializer


class SettlementSerializer(Warned):
    """One provider's decade under one edition."""

    id = serializers.UUIDField(source="settlement.pk")
    provider = serializers.UUIDField(source="settlement.provider_id")
    provider_name = serializers.CharField(source="settlement.provider.name")
    first_date = serializers.DateField(source="settlement.first_date")
    last_date = serializers.DateField(source="settlement.decade.last_date")
    edition = serializers.CharField(source="settlement.edition_code")
    stage = serializers.ChoiceField(Stage.choices)
    won_mwh = serializers.IntegerField(source="settlement.won_mwh")
    metering_due_at = due_at("settlement.metering_deadline")
    act_due_at = due_at("settlement.act_deadline")
    owed = UahField(source="owed.gross", help_text="With VAT, by the last signed act.")
    paid = UahField()
    due = UahField(help_text="`owed`, or less if the awards and inputs in force no longer bear it out.")
    outstanding = UahField()
    payable = UahField(help_text="The part of `outstanding` whose invoices and signatures are in.")
    withheld = UahField(help_text="Signed for and unpaid, but taken away by a correction, final or not.")
    overdue = UahField()
    overpaid = UahField()
    expected_refund = UahField(help_text="What more is overpaid if the published corrections become final.")
    charges_vat = serializers.BooleanField(source="settlement.charges_vat")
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
