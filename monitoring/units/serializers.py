from rest_framework import serializers

from core.api.fields import DayField, Figure, InstantField, ScaledField
from core.api.warnings import Warned
from monitoring.units.models import Rating
from providers.register.models import Provider


class MicroField(ScaledField):
    """MW or Hz: "1.500000" is 1500000 watts or µHz."""

    places = 6


class BlockRatingSerializer(serializers.Serializer):
    block = serializers.CharField(max_length=30, help_text="Its code. A new one adds a block.")
    first_date = DayField()
    duty = serializers.ChoiceField(Rating.Duty.choices, required=False)
    nominal_mw = MicroField(source="nominal")
    droop = Figure(help_text="In %.")
    dead_band_hz = MicroField(source="dead_band", required=False, allow_null=True, help_text="Null for 0.01.")
    step = serializers.IntegerField(
        required=False, help_text="The seconds for which each sample holds, up to 10."
    )


class DeadBandOrderSerializer(serializers.Serializer):
    reference = serializers.CharField(max_length=200)
    block = serializers.CharField(max_length=30, required=False, allow_null=True, help_text="Null for all.")
    dead_band_hz = MicroField(source="dead_band", allow_null=True, help_text="Null lifts earlier orders.")
    starts_at = InstantField(help_text="A whole hour.")
    ends_at = InstantField(required=False, allow_null=True)


class _Named(serializers.Serializer):
    provider = serializers.PrimaryKeyRelatedField(
        queryset=Provider.objects.all(), pk_field=serializers.UUIDField()
    )
    code = serializers.CharField(max_length=40)
    name = serializers.CharField(max_length=200)


class NewReserveUnitSerializer(_Named, BlockRatingSerializer):
    pass


class ReserveBlockSerializer(serializers.Serializer):
    code = serializers.CharField()
    ratings = BlockRatingSerializer(many=True, help_text="Of two with one date, the later is in force.")


class ReserveUnitSerializer(_Named, Warned):
    id = serializers.UUIDField()
    blocks = ReserveBlockSerializer(many=True)
    orders = DeadBandOrderSerializer(many=True, help_text="A later one outweighs an earlier.")
