from typing import Any

from django.utils import timezone
from rest_framework import serializers

from auctions.appeals.forms import LONGEST_TEXT
from auctions.appeals.models import Appeal, Decision, Stage
from auctions.offers.serializers import StepsField
from auctions.rules.difference import Action
from core.api.fields import UahField
from core.files.serializers import FileSerializer
from core.rules.plant import Fuel


def _text(**options: Any) -> serializers.CharField:
    """An empty one is the service's to refuse, with its clause."""
    return serializers.CharField(max_length=LONGEST_TEXT, allow_blank=True, **options)


class PublicAppealSerializer(serializers.ModelSerializer):
    provider_name = serializers.CharField(source="provider.name")
    results_version = serializers.IntegerField(source="result.version")
    corrected_version = serializers.IntegerField(source="correction.version", allow_null=True)
    stage = serializers.SerializerMethodField()
    decision = serializers.CharField(help_text="`rejected`, `upheld`, or empty until it is answered.")
    answer_due_at = serializers.DateTimeField(source="answer_deadline.due_at")
    closing_due_at = serializers.DateTimeField(source="closing_deadline.due_at", allow_null=True)
    is_answered_late = serializers.BooleanField()

    class Meta:
        model = Appeal
        fields = [
            "id", "number", "auction", "provider", "provider_name", "results_version", "stage", "filed_at",
            "answer_due_at", "answered_at", "is_answered_late", "decision", "corrected_version",
            "closing_due_at", "ended_at",
        ]  # fmt: skip

    def get_stage(self, appeal: Appeal) -> Stage:
        return appeal.stage(timezone.now())


class AppealSerializer(PublicAppealSerializer):
    attachments = FileSerializer(many=True)

    class Meta(PublicAppealSerializer.Meta):
        fields = [*PublicAppealSerializer.Meta.fields, "grounds", "answer", "letter", "attachments"]


class AppealQuerySerializer(serializers.Serializer):
    auction = serializers.UUIDField(required=False)
    is_open = serializers.BooleanField(allow_null=True, default=None)


class _WithAttachments(serializers.Serializer):
    attachments = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True), required=False, help_text="In a multipart body."
    )


class NewAppealSerializer(_WithAttachments):
    grounds = _text()


class AppealAnswerSerializer(_WithAttachments):
    decision = serializers.ChoiceField(
        Decision.values, help_text="`upheld` only if a later version of the results has already put it right."
    )
    answer = _text()


class AppealLetterSerializer(_WithAttachments):
    letter = _text(default="", help_text="A dispute needs one.")


class MendSerializer(serializers.Serializer):
    unit = serializers.CharField()
    fuel = serializers.ChoiceField(
        [fuel.value for fuel in Fuel], required=False, help_text="Unchanged by default."
    )
    steps = StepsField()


class CorrectionSerializer(serializers.Serializer):
    exclude = serializers.ListField(child=serializers.CharField(), default=list, help_text="Unit codes.")
    reinstate = serializers.ListField(child=serializers.CharField(), default=list)
    mend = MendSerializer(many=True, default=list)
    reason = _text(help_text="Published with the new version.")
    answer = _text(help_text="For the provider alone.")


class ProposalSerializer(serializers.Serializer):
    proposal = serializers.CharField(
        help_text="The previewed correction, sealed. Send it back to confirm it."
    )


class VolumePairSerializer(serializers.Serializer):
    before = serializers.IntegerField()
    after = serializers.IntegerField()


class MoneyPairSerializer(serializers.Serializer):
    before = UahField(allow_null=True)
    after = UahField(allow_null=True)


class RulingChangeSerializer(serializers.Serializer):
    unit = serializers.CharField()
    action = serializers.ChoiceField([action.value for action in Action])


class UnitChangeSerializer(serializers.Serializer):
    unit = serializers.CharField()
    provider = serializers.CharField()
    accepted_mwh = VolumePairSerializer()
    value = MoneyPairSerializer()


class HourChangeSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField()
    need_mw = serializers.IntegerField()
    accepted_mw = VolumePairSerializer()
    shortfall_mw = VolumePairSerializer()
    marginal_price = MoneyPairSerializer()
    weighted_price = MoneyPairSerializer()


class DifferenceSerializer(serializers.Serializer):
    offers_are_public = serializers.BooleanField(help_text="While false, there are only volumes by hour.")
    accepted_mwh = VolumePairSerializer()
    shortfall_mwh = VolumePairSerializer()
    value = MoneyPairSerializer()
    rulings = RulingChangeSerializer(many=True)
    units = UnitChangeSerializer(many=True)
    hours = HourChangeSerializer(many=True)


class CorrectionPreviewSerializer(ProposalSerializer):
    rulings = RulingChangeSerializer(many=True)
    difference = DifferenceSerializer(allow_null=True, help_text="Null while offers are confidential.")


class PublishedChangeSerializer(serializers.Serializer):
    version = serializers.IntegerField(source="result.version")
    reason = serializers.CharField(source="result.reason")
    published_at = serializers.DateTimeField(source="result.publication.published_at")
    difference = DifferenceSerializer()
