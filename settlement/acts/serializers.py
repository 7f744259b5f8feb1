from rest_framework import serializers

from core.api.fields import MwhField, UahField
from core.files.serializers import FileSerializer
from settlement.acts.models import Act, InformationRequest
from settlement.api import due_at
from settlement.payments.serializers import InvoiceSerializer, TaxInvoiceSerializer, TotalsSerializer
from settlement.rules.act_flow import State


class NewActSerializer(serializers.Serializer):
    signer_name = serializers.CharField(
        required=False, max_length=200, help_text="The Register's by default."
    )
    signer_position = serializers.CharField(required=False, max_length=200)


class ActWithdrawalSerializer(serializers.Serializer):
    reason = serializers.CharField(required=False, allow_blank=True, max_length=5000)


class ActQuestionSerializer(serializers.Serializer):
    question = serializers.CharField(max_length=5000)


class ActAnswerSerializer(serializers.Serializer):
    answer = serializers.CharField(max_length=5000)
    documents = serializers.ListField(child=serializers.FileField(), required=False)


class ActRefusalSerializer(serializers.Serializer):
    defects = serializers.ListField(child=serializers.CharField(max_length=2000), max_length=100)


class ActLineSerializer(serializers.Serializer):
    unit = serializers.CharField()
    fuel = serializers.CharField()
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
    number = serializers.CharField(source="issued.number")
    date = serializers.DateField(source="issued.date")
    state = serializers.ChoiceField(State.choices())
    corrects = serializers.CharField(
        source="issued.corrects", allow_null=True, help_text="That act's number."
    )
    lines = ActLineSerializer(source="issued.lines", many=True)
    totals = TotalsSerializer(source="issued.totals", help_text="The whole decade's.")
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
            "id", "settlement", "number", "date", "state", "corrects", "lines", "totals", "difference",
            "pdf", "statement", "workbook", "submitted_at", "is_late", "review_due_at", "requests", "defects",
            "signed_date", "invoice", "tax_invoice", "replaced_invoices", "replaced_tax_invoices",
            "payment_due_at", "accrued_days_late", "lacks_signatures",
        ]  # fmt: skip
