from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from billing.bank.models import StatementFile
from billing.payments.models import Payment
from billing.rules.bank.books import Action, Certainty
from billing.rules.bank.checks import own_faults
from billing.rules.bank.statement import Statement
from core.api.fields import UahField
from core.api.warnings import WarningSerializer
from core.files.serializers import FileSerializer


class StatementUploadSerializer(serializers.Serializer):
    file = serializers.FileField(allow_empty_file=True, help_text="camt.053, or a Ukrainian bank's table.")


class CounterpartySerializer(serializers.Serializer):
    name = serializers.CharField(allow_blank=True)
    edrpou = serializers.CharField(allow_blank=True)
    account = serializers.CharField(allow_blank=True)


class BankTransferSerializer(serializers.Serializer):
    amount = UahField(help_text="Positive if it came in.")
    date = serializers.DateField()
    counterparty = CounterpartySerializer()
    purpose = serializers.CharField(allow_blank=True)
    document = serializers.CharField(allow_blank=True, help_text="Its number, or its end-to-end id.")
    is_reversal = serializers.BooleanField()


class ReadEntrySerializer(BankTransferSerializer):
    parts = BankTransferSerializer(many=True, help_text="Of a batch.")


class StatementHeadSerializer(serializers.Serializer):
    number = serializers.CharField(allow_blank=True)
    account = serializers.CharField(source="owner.account", allow_blank=True)
    currencies = serializers.ListField(child=serializers.CharField())
    opening = UahField(allow_null=True)
    closing = UahField(allow_null=True)
    credits = UahField()
    debits = UahField()
    adds_up = serializers.BooleanField(allow_null=True, help_text="Null for a table, which has no balances.")
    pending = serializers.IntegerField(
        help_text="How many entries the bank hasn't booked. They are left out."
    )


class ReadStatementSerializer(StatementHeadSerializer):
    faults = serializers.SerializerMethodField()
    entries = ReadEntrySerializer(many=True)

    @extend_schema_field(WarningSerializer(many=True))
    def get_faults(self, statement: Statement) -> list[dict[str, Any]]:
        return [fault.as_json() for fault in own_faults(statement)]


class ReadStatementsSerializer(serializers.Serializer):
    statements = ReadStatementSerializer(many=True)


class CheckedStatementSerializer(serializers.Serializer):
    statement = StatementHeadSerializer()
    faults = WarningSerializer(many=True, help_text="With any, nothing of it is booked.")
    known = serializers.IntegerField(help_text="How many of its entries are booked already.")


class CaseShareSerializer(serializers.Serializer):
    case = serializers.UUIDField()
    amount = UahField()


class BookingOptionSerializer(serializers.Serializer):
    key = serializers.CharField(source="option.key")
    action = serializers.ChoiceField([each.value for each in Action], source="option.action")
    title = serializers.CharField(source="label")
    shares = CaseShareSerializer(
        source="option.shares", many=True, help_text="The rest is kept as unallocated."
    )


class BookingProposalSerializer(serializers.Serializer):
    id = serializers.CharField()
    entry = BankTransferSerializer()
    certainty = serializers.ChoiceField([each.value for each in Certainty], source="match.certainty")
    company = serializers.UUIDField(source="match.company", allow_null=True)
    doubts = serializers.ListField(source="match.doubts", child=serializers.CharField())
    options = BookingOptionSerializer(source="choices", many=True, help_text="The first is the one proposed.")


class BookingProposalsSerializer(serializers.Serializer):
    proposals = BookingProposalSerializer(many=True)
    seal = serializers.CharField()


class BookingChoicesSerializer(serializers.Serializer):
    choices = serializers.DictField(
        child=serializers.CharField(),
        default=dict,
        help_text="A proposal's `id`, and the `key` of one of its options.",
    )
    seal = serializers.CharField(
        required=False, help_text="With it, proposals that have since changed are refused."
    )


class EntryPaymentSerializer(serializers.ModelSerializer):
    amount = UahField()

    class Meta:
        model = Payment
        fields = ["id", "case", "amount"]


class BookedEntrySerializer(serializers.Serializer):
    id = serializers.UUIDField(source="entry.pk")
    entry = BankTransferSerializer(source="entry.as_read")
    payments = EntryPaymentSerializer(many=True)
    unallocated = UahField()
    other_business = UahField()
    is_reversed = serializers.BooleanField(help_text="It and another entry cancel out.")


class StatementFileSerializer(serializers.ModelSerializer):
    file = FileSerializer()

    class Meta:
        model = StatementFile
        fields = ["id", "file", "first_date", "last_date", "created_at", "booked_at"]


class StatementReviewSerializer(StatementFileSerializer):
    statements = CheckedStatementSerializer(many=True)
    proposals = BookingProposalSerializer(many=True, help_text="For the entries that are new.")
    seal = serializers.CharField()
    entries = BookedEntrySerializer(
        many=True, help_text="Those booked from this file, and where their money is now."
    )

    class Meta(StatementFileSerializer.Meta):
        fields = [*StatementFileSerializer.Meta.fields, "statements", "proposals", "seal", "entries"]
