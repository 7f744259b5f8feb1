from rest_framework import serializers

from core.api.fields import DayField, InstantField
from core.files.serializers import FileSerializer
from monitoring.rules.findings import Service, Verdict
from monitoring.telemetry.models import Delivery


class TelemetryFileSerializer(serializers.Serializer):
    file = serializers.FileField(allow_empty_file=True, help_text="CSV, gzipped CSV, Parquet or a workbook.")
    block = serializers.CharField(
        max_length=30, required=False, help_text="Unless the unit has one, or sheets name them."
    )
    first_date = DayField(
        required=False, help_text="Rows of other days are refused. By default, the last 31 days."
    )
    last_date = DayField(required=False)
    replaces = serializers.BooleanField(default=False, help_text="Otherwise a stored second stays as it is.")


class TelemetryNoteSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()


class TelemetryVersionSerializer(serializers.Serializer):
    block = serializers.CharField(allow_null=True)
    date = serializers.DateField()
    version = serializers.IntegerField()
    is_whole = serializers.BooleanField(help_text="Otherwise its file has only the seconds that it adds.")
    added_s = serializers.IntegerField(source="added")
    replaced_s = serializers.IntegerField(source="replaced")
    file = FileSerializer()


class VerdictChangeSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField()
    service = serializers.ChoiceField(list(map(str, Service)))
    before = serializers.ChoiceField(list(map(str, Verdict)))
    after = serializers.ChoiceField(list(map(str, Verdict)))


class TelemetryDeliverySerializer(serializers.Serializer):
    id = serializers.UUIDField()
    unit = serializers.CharField(allow_null=True)
    name = serializers.CharField()
    size = serializers.IntegerField()
    sha256 = serializers.CharField()
    received_at = serializers.DateTimeField(source="created_at")
    state = serializers.ChoiceField(Delivery.State.choices)
    notes = TelemetryNoteSerializer(many=True, help_text="Its warnings, or why it was refused.")
    versions = TelemetryVersionSerializer(source="recordings", many=True)
    preview = VerdictChangeSerializer(many=True, help_text="What an objection's telemetry would change.")


class PushTokenSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    name = serializers.CharField(source="token.name", max_length=100)
    expires_at = InstantField(source="token.expires_at")


class IssuedPushTokenSerializer(PushTokenSerializer):
    secret = serializers.CharField(help_text="It isn't shown again.")
