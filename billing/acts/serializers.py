from rest_framework import serializers

from billing.acts.models import Act, InformationRequest
from billing.rules.flow import State
from core.api.fields import DayField, MwhField, UahField, due_at
from core.files.serializers import FileSerializer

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


class TaxInvoiceSerializer(serializers.Serializer):
    number = serializers.CharField(max_length=50)
    registered_date = DayField()
    reason = serializers.CharField(read_only=True, help_text=_REASON)


class NewActSerializer(serializers.Serializer):
    signer_name = serializers.CharField(
        required=False, max_length=200, help_text="The Register's by default."
    )
    signer_position = serializers.CharField(required=False, max_length=200)
    signer_authority = serializers.CharField(required=False, max_length=200, help_text="Such as “Статуту”.")
    reason = serializers.CharField(
        required=False, max_length=500, help_text="Of a correction. The act states it."
    )
    is_dated_at_period_end = serializers.BooleanField(required=False, help_text="Not for a correction.")


class ActLineSerializer(serializers.Serializer):
    unit = serializers.CharField()
    fuel = serializers.CharField(default="")
    delivered_mwh = MwhField(source="delivered")
    amount = UahField()


class ActInformationSerializer(serializers.ModelSerializer):
    answer_due_at = due_at("deadline")
    is_late = serializers.BooleanField()
    documents = FileSerializer(source="files", many=True)

    class Meta:
        model = InformationRequest
        fields = ["question", "asked_at", "answer_due_at", "answer", "answered_at", "is_late", "documents"]


class ActSerializer(serializers.ModelSerializer):
    settlement = serializers.UUIDField(source="case_id")
    kind = serializers.CharField(source="case.kind_code")
    reason = serializers.CharField(source="issued.reason", help_text="Of a correction.")
    refusal = FileSerializer(allow_null=True, help_text="The PDF of a refusal or of objections.")
    vat_to_adjust = UahField(help_text="What a lowering correction takes from registered tax invoices.")
    vat_adjustment = TaxInvoiceSerializer(allow_null=True)
    number = serializers.CharField(source="issued.number")
    date = serializers.DateField(source="issued.date")
    state = serializers.ChoiceField(State.choices())
    corrects = serializers.CharField(
        source="issued.corrects", allow_null=True, help_text="That act's number."
    )
    lines = ActLineSerializer(source="issued.lines", many=True)
    totals = TotalsSerializer(source="issued.totals", help_text="The whole period's.")
    difference = TotalsSerializer(source="issued.difference", help_text="From the act that it corrects.")
    pdf = FileSerializer(source="issued.pdf")
    statement = FileSerializer(source="issued.statement")
    workbook = FileSerializer(source="issued.workbook")
    defects = serializers.ListField(child=serializers.CharField())
    lacks_signatures = serializers.ListField(
        child=serializers.CharField(),
        help_text="`provider` or `operator`, whose signature was found invalid after signing.",
    )
    requests = ActInformationSerializer(many=True)
    review_due_at = due_at("review_deadline")
    payment_due_at = due_at("payment_deadline")
    invoice = InvoiceSerializer(allow_null=True)
    tax_invoice = TaxInvoiceSerializer(allow_null=True)
    replaced_invoices = InvoiceSerializer(many=True, help_text="No longer in force; the oldest first.")
    replaced_tax_invoices = TaxInvoiceSerializer(many=True)

    class Meta:
        model = Act
        fields = [
            "id", "settlement", "kind", "number", "date", "state", "corrects", "lines", "totals", "difference",
            "pdf", "statement", "workbook", "submitted_at", "is_late", "review_due_at", "requests", "defects",
            "signed_date", "invoice", "tax_invoice", "replaced_invoices", "replaced_tax_invoices",
            "payment_due_at", "accrued_days_late", "lacks_signatures", "reason", "is_tacit", "disputed_date",
            "refusal", "vat_to_adjust", "vat_adjustment",
        ]  # fmt: skip
