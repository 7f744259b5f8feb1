from django.urls import reverse
from rest_framework import serializers

from core.api.fields import MwhField, UahField, due_at
from core.api.warnings import Warned, WarningSerializer
from core.files.serializers import FileSerializer
from curtailment.months.models import Claim, Disclosure


class GreenMeteringSerializer(serializers.Serializer):
    file = serializers.FileField()


class GreenMeteringSentSerializer(Warned):
    readings = serializers.IntegerField(help_text="How many were saved.")
    notes = WarningSerializer(many=True, help_text="What was passed over in the table.")


class NewClaimSerializer(serializers.Serializer):
    figures = serializers.DictField(
        child=MwhField(),
        required=False,
        help_text="Your own MWh by a command's id; in a multipart body, `figures.ID`. Other commands take the estimate.",
    )
    explanation = serializers.CharField(max_length=5000, required=False)
    evidence = serializers.ListField(child=serializers.FileField(), required=False, max_length=20)


class ClaimSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    month = serializers.UUIDField(source="month_id")
    serial = serializers.IntegerField()
    state = serializers.ChoiceField(Claim.State.choices)
    sent_at = serializers.DateTimeField(source="created_at")
    is_late = serializers.BooleanField()
    review_due_at = due_at("review_deadline")
    claimed_mwh = MwhField(source="claimed")
    estimated_mwh = MwhField(source="estimated", allow_null=True)
    far_count = serializers.IntegerField(
        help_text="Commands whose figure is far from the estimate, or has none."
    )
    net = UahField()
    explanation = serializers.CharField()
    evidence = FileSerializer(many=True)
    decided_at = serializers.DateTimeField(allow_null=True)
    remarks = serializers.CharField()


class ClaimDecisionSerializer(serializers.Serializer):
    claims = serializers.ListField(source="claim_ids", child=serializers.UUIDField(), max_length=5000)
    accepts = serializers.BooleanField(help_text="False returns them.")
    remarks = serializers.CharField(max_length=5000, required=False)


class DecidedClaimsSerializer(Warned):
    claims = ClaimSerializer(many=True)


class PenaltyWaiverSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=500)
    is_waived = serializers.BooleanField(default=True, help_text="False takes a waiver back.")


class UnclaimedSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=500)


class LogDisclosureSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=500)
    url = serializers.SerializerMethodField(help_text="Of the workbook.")
    created_at = serializers.DateTimeField(read_only=True)

    def get_url(self, disclosure: Disclosure) -> str:
        return reverse("api-green-disclosed-log", args=[disclosure.month_id, disclosure.serial])
