from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers

from auctions.appeals.forms import LONGEST_TEXT
from auctions.appeals.models import Appeal, Decision, Stage
from auctions.appeals.rulings import Changes, Mend
from auctions.offers.serializers import StepsField
from auctions.paper.sheets import readable_steps
from auctions.results.api import ExplainedSerializer, HourResultSerializer, UnreachedSerializer
from auctions.rules.difference import Action
from core.api.fields import InstantField, UahField
from core.api.warnings import WarningSerializer
from core.files.serializers import FileSerializer
from core.rules.plant import Fuel
from core.rules.refusals import BadInput
from core.rules.trading_time import TradingHour
from providers.register.models import LISTED
from providers.register.selectors import reserve_providers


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
            "closing_due_at", "ended_at", "recorded_at",
        ]  # fmt: skip

    def get_stage(self, appeal: Appeal) -> Stage:
        return appeal.stage(timezone.now())


class TradingHourSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField(min_value=1, max_value=25)

    def validate(self, hour: dict[str, Any]) -> TradingHour:
        return TradingHour(**hour)


class NamedHourSerializer(serializers.Serializer):
    totals = HourResultSerializer()
    steps = ExplainedSerializer(many=True, help_text="While offers are confidential, only the reader's own.")


class AppealSerializer(PublicAppealSerializer):
    units = serializers.ListField(child=serializers.CharField())
    hours = TradingHourSerializer(source="named_hours", many=True)
    attachments = FileSerializer(many=True)

    class Meta(PublicAppealSerializer.Meta):
        fields = [
            *PublicAppealSerializer.Meta.fields,
            "grounds",
            "units",
            "hours",
            "answer",
            "letter",
            "attachments",
        ]


class AppealQuerySerializer(serializers.Serializer):
    auction = serializers.UUIDField(required=False)
    is_open = serializers.BooleanField(allow_null=True, default=None)


class _WithAttachments(serializers.Serializer):
    attachments = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True), required=False, help_text="In a multipart body."
    )


class NewAppealSerializer(_WithAttachments):
    grounds = _text()
    units = serializers.ListField(
        child=serializers.SlugField(),
        required=False,
        max_length=1000,
        help_text="Codes of the units that it is about.",
    )
    hours = serializers.ListField(
        child=TradingHourSerializer(),
        required=False,
        max_length=1000,
        help_text="In a multipart body, as `hours[0]date`.",
    )


class RecordedAppealSerializer(NewAppealSerializer):
    provider = serializers.PrimaryKeyRelatedField(
        queryset=reserve_providers(with_former=True).filter(standing__in=LISTED),
        pk_field=serializers.UUIDField(),
    )
    received_at = InstantField()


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


class ChangesSerializer(serializers.Serializer):
    exclude = serializers.ListField(child=serializers.CharField(), default=list, help_text="Unit codes.")
    reinstate = serializers.ListField(child=serializers.CharField(), default=list)
    mend = MendSerializer(many=True, default=list)
    forfeit = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        help_text="Excluded units that also lose the hours that have passed.",
    )
    forfeit_ground = _text(default="", help_text="Published, and needed with `forfeit`.")
    reason = _text(help_text="Published with the new version.")

    def validate(self, body: dict[str, Any]) -> dict[str, Any]:
        rows = body.pop("mend")
        mends = {row["unit"]: Mend(row.get("fuel", ""), readable_steps(row["steps"])) for row in rows}
        if len(mends) < len(rows):
            raise BadInput("named_twice", _("Choose only one thing to do with this offer."))
        asked = {name: body.pop(name) for name in ("exclude", "reinstate", "forfeit", "forfeit_ground")}
        return body | {"changes": Changes(mend=mends, **asked)}


class CorrectionSerializer(ChangesSerializer):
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
    forfeits = serializers.DictField(
        child=serializers.CharField(), help_text="The new ones, with their grounds."
    )
    difference = DifferenceSerializer(allow_null=True)
    unreached = UnreachedSerializer(
        allow_null=True, help_text="Hours that keep the awards of the version that stood when they began."
    )
    warnings = WarningSerializer(source="clashes", many=True)


class PublishedChangeSerializer(serializers.Serializer):
    version = serializers.IntegerField(source="result.version")
    reason = serializers.CharField(source="result.reason")
    published_at = serializers.DateTimeField(source="result.publication.published_at")
    difference = DifferenceSerializer()
