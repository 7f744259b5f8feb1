from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.api.errors import FaultSerializer
from core.api.fields import DayField, MwhField
from core.api.warnings import ConfirmedSerializer, Questioned
from core.files.serializers import FileSerializer
from core.layouts.serializers import CountedHours
from settlement.inputs.metering import MeteringVersion
from settlement.metering.reading import SCALES


class ReadingSerializer(serializers.Serializer):
    unit = serializers.CharField(max_length=200, default="", help_text="Left out for a station's own output.")
    date = DayField()
    hour = serializers.IntegerField(min_value=1, max_value=25)
    energy_mwh = MwhField(max_digits=12)


class DeliverySerializer(CountedHours):
    """Either `readings` in JSON or a table as `file`. With `station`, its blocks' generation too."""

    readings = ReadingSerializer(many=True, required=False)
    file = serializers.FileField(required=False)
    station = serializers.UUIDField(required=False)
    generation = ReadingSerializer(many=True, required=False)
    generation_file = serializers.FileField(required=False, help_text="Unless `file` has that sheet too.")
    energy_unit = serializers.ChoiceField(
        list(SCALES),
        required=False,
        help_text="What the files' figures are in. Without it, only MWh is taken.",
    )


class NewMeteringSerializer(DeliverySerializer, Questioned):
    source = serializers.CharField(max_length=300)  # type: ignore[assignment]


class MeteredUnitSerializer(serializers.Serializer):
    unit = serializers.CharField()
    hours = serializers.IntegerField()
    energy_mwh = MwhField(source="energy")
    energy_before_mwh = MwhField(source="energy_before", allow_null=True)


class ChangedReadingSerializer(serializers.Serializer):
    unit = serializers.CharField()
    date = serializers.DateField()
    hour = serializers.IntegerField()
    before_mwh = MwhField(source="before", allow_null=True)
    after_mwh = MwhField(source="after", allow_null=True)


class MeteringPreviewSerializer(serializers.Serializer):
    units = MeteredUnitSerializer(many=True)
    changes = ChangedReadingSerializer(many=True)
    questions = FaultSerializer(many=True)
    warnings = FaultSerializer(
        many=True, help_text="They stop nothing, and are kept for the operator to see."
    )
    notes = FaultSerializer(many=True)


class MeteringVersionSerializer(serializers.ModelSerializer):
    document = FileSerializer(help_text="The file to sign. It holds every reading, and reads back.")
    sources = serializers.SerializerMethodField()
    notes = serializers.SerializerMethodField(
        help_text="In the answer to a file: what was passed over or assumed."
    )
    confirmed = ConfirmedSerializer(
        source="questions", many=True, help_text="The unusual figures that the sender vouched for."
    )
    warnings = ConfirmedSerializer(
        many=True, help_text="Doubts that stopped nothing, and that the operator sees."
    )

    class Meta:
        model = MeteringVersion
        fields = ["number", "created_at", "sources", "confirmed", "warnings", "notes", "document"]

    def get_sources(self, version: MeteringVersion) -> dict[str, str]:
        return {code: unit["source"] for code, unit in version.units.items()}

    @extend_schema_field(FaultSerializer(many=True))
    def get_notes(self, _version: MeteringVersion) -> list[dict[str, Any]]:
        return [note.as_json() for note in self.context.get("notes", ())]
