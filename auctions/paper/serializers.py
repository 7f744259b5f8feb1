from rest_framework import serializers

from auctions.offers.serializers import OfferSerializer, StepsField
from auctions.paper.models import Cause, Envelope, Opening, Representative, State
from core.api.errors import FaultSerializer
from core.api.fields import InstantField
from core.files.serializers import FileSerializer
from providers.register.models import Unit
from providers.register.selectors import reserve_providers


class RepresentativeSerializer(serializers.ModelSerializer):
    provider = serializers.PrimaryKeyRelatedField(
        queryset=reserve_providers(), pk_field=serializers.UUIDField()
    )
    passport_seen = serializers.BooleanField(write_only=True)

    class Meta:
        model = Representative
        fields = ["id", "provider", "name", "authority", "passport_seen", "registered_at"]
        read_only_fields = ["registered_at"]


class NewEnvelopeSerializer(serializers.Serializer):
    representative = serializers.PrimaryKeyRelatedField(
        queryset=Representative.objects.all(), pk_field=serializers.UUIDField()
    )
    unit = serializers.SlugRelatedField("code", queryset=Unit.objects.all())
    handed_in_at = InstantField(required=False, help_text="Now, by default.")


class EnvelopeSerializer(serializers.ModelSerializer):
    provider = serializers.UUIDField(source="unit.provider_id")
    provider_name = serializers.CharField(source="unit.provider.name")
    unit = serializers.CharField(source="unit.code")
    state = serializers.CharField(help_text=", ".join(State.values))
    rejection = serializers.SerializerMethodField(
        help_text="For its parties, and for anyone once offers are public."
    )

    class Meta:
        model = Envelope
        fields = [
            "id", "provider", "provider_name", "unit", "serial", "handed_in_at", "registered_at", "state",
            "taken_back_at", "opened_at", "damage", "rejection",
        ]  # fmt: skip

    def get_rejection(self, envelope: Envelope) -> str:
        is_own = envelope.unit.provider_id == getattr(self.context["reader"], "company_id", None)
        return envelope.rejection if is_own or self.context["may_read_protocol"] else ""


class ConditionSerializer(serializers.Serializer):
    damage = serializers.CharField(
        max_length=5000, allow_blank=True, default="", help_text="Empty if it is intact."
    )


class SheetSerializer(OfferSerializer):
    steps = StepsField(required=False)
    file = serializers.FileField(required=False, write_only=True, help_text="A table, in place of `steps`.")
    is_signed = serializers.BooleanField()
    signer_name = serializers.CharField(max_length=200, allow_blank=True, default="")
    sheet_date = serializers.DateField(allow_null=True, default=None)


class EnteredSheetSerializer(SheetSerializer):
    entry = serializers.IntegerField(help_text="Send it back to confirm this content.")
    faults = FaultSerializer(many=True, help_text="While there are any, it can't be confirmed.")


class ConfirmationSerializer(serializers.Serializer):
    entry = serializers.IntegerField()


class EnvelopeRejectionSerializer(serializers.Serializer):
    cause = serializers.ChoiceField(Cause.values)
    note = serializers.CharField(max_length=5000, allow_blank=True, default="")


class NewRecordingSerializer(serializers.Serializer):
    file = serializers.FileField(allow_empty_file=True)


class OpeningSerializer(serializers.ModelSerializer):
    remarks = serializers.CharField(max_length=5000, allow_blank=True, default="")

    class Meta:
        model = Opening
        fields = ["finished_at", "remarks"]
        read_only_fields = ["finished_at"]


class OpeningProgressSerializer(serializers.Serializer):
    finished_at = serializers.DateTimeField(allow_null=True)
    blockers = FaultSerializer(many=True)
    recordings = FileSerializer(many=True)
