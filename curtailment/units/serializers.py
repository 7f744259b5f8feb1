from rest_framework import serializers

from core.api.fields import DayField, Figure, ScaledField, UahField
from core.api.warnings import Warned, WarningSerializer
from curtailment.units.models import PERIODS, Technology
from providers.register.models import Provider


class KiloField(ScaledField):
    """kW or kWh: "1.500" is 1500 watts or watt-hours."""

    places = 3


class GreenRatingSerializer(serializers.Serializer):
    first_date = DayField()
    installed_kw = KiloField(source="installed", max_digits=10)
    ramp_kw_per_min = Figure()
    period_minutes = serializers.ChoiceField(PERIODS)
    references = serializers.ListField(
        child=serializers.CharField(max_length=100), required=False, max_length=200
    )


class GreenTariffSerializer(serializers.Serializer):
    first_date = DayField()
    price = UahField(max_digits=9, help_text="Per MWh, without VAT.")
    is_auction_price = serializers.BooleanField(required=False)


class _Named(serializers.Serializer):
    provider = serializers.PrimaryKeyRelatedField(
        queryset=Provider.objects.all(), pk_field=serializers.UUIDField()
    )
    code = serializers.CharField(max_length=40)
    name = serializers.CharField(max_length=200)
    technology = serializers.ChoiceField(Technology.choices)


class NewGreenUnitSerializer(_Named, GreenRatingSerializer, GreenTariffSerializer):
    pass


class GreenUnitChangeSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200, required=False)
    technology = serializers.ChoiceField(Technology.choices, required=False)
    last_date = DayField(required=False, allow_null=True, help_text="In service, if it is closed or sold.")


class GreenTableSerializer(serializers.Serializer):
    file = serializers.FileField()


class GreenRowsTakenSerializer(Warned):
    units = serializers.ListField(child=serializers.CharField(), help_text="The code in each new row.")
    notes = WarningSerializer(many=True, help_text="What was passed over in the table.")


class GreenUnitSerializer(_Named, Warned):
    id = serializers.UUIDField()
    last_date = serializers.DateField(allow_null=True)
    ratings = GreenRatingSerializer(many=True, help_text="Of two with one date, the later is in force.")
    tariffs = GreenTariffSerializer(many=True)
