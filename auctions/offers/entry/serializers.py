from rest_framework import serializers

from auctions.offers.serializers import OfferSerializer, ReceiptSerializer, StepsField
from core.api.errors import FaultSerializer
from core.api.fields import UahField
from core.layouts.serializers import CountedHours
from core.rules.plant import DesignFuel, Fuel

FUELS = [fuel.value for fuel in Fuel]


class SeatSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField()
    eic = serializers.CharField(allow_blank=True)
    obstacles = FaultSerializer(many=True, help_text="Empty if the unit may offer.")
    design_fuel = serializers.ChoiceField([fuel.value for fuel in DesignFuel])
    fuels = serializers.ListField(child=serializers.ChoiceField(FUELS))
    pmax_mw = serializers.IntegerField()
    pmin_mw = serializers.IntegerField()
    is_held_to_pmin = serializers.BooleanField()
    is_held_to_need = serializers.BooleanField()
    price_cap = UahField(allow_null=True)
    receipt = ReceiptSerializer(allow_null=True, help_text="Of the offer in force.")


class UnitOfferSerializer(OfferSerializer):
    unit = serializers.SlugField()


class OffersSerializer(serializers.Serializer):
    offers = UnitOfferSerializer(many=True, allow_empty=False)


class OfferTableSerializer(CountedHours):
    file = serializers.FileField(help_text="CSV, TSV, XLSX, XLS or ODS.")
    unit = serializers.SlugField(required=False, help_text="For a table with no unit column.")
    fuel = serializers.ChoiceField(
        FUELS, required=False, help_text="By default a unit's only fuel, or that of its offer in force."
    )


class OfferSourceSerializer(serializers.Serializer):
    auction = serializers.UUIDField()
    unit = serializers.SlugField()
    percent = UahField(
        default=0, max_digits=9, help_text="Changes each price by this percentage, to the nearest kopeck."
    )
    amount = UahField(
        default=0, max_digits=9, help_text="Then changes it by this many UAH/MW. Both may be negative."
    )


class CopiedStepsSerializer(serializers.Serializer):
    steps = StepsField()


class SentOfferSerializer(serializers.Serializer):
    receipt = ReceiptSerializer()
    warnings = FaultSerializer(many=True)


class SentOffersSerializer(serializers.Serializer):
    offers = SentOfferSerializer(many=True)
    notes = FaultSerializer(many=True, help_text="What was passed over in a table.")


class PriceAndVolumeSerializer(serializers.Serializer):
    price = UahField()
    volume_mw = serializers.IntegerField()


class OfferChangeSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField()
    before = PriceAndVolumeSerializer(many=True)
    after = PriceAndVolumeSerializer(many=True)


class ReadStepSerializer(PriceAndVolumeSerializer):
    """As it was read, so perhaps for an hour that doesn't exist."""

    date = serializers.DateField()
    hour = serializers.IntegerField()


class OfferPreviewSerializer(serializers.Serializer):
    unit = serializers.CharField()
    fuel = serializers.CharField(allow_null=True, help_text="Null if it has yet to be chosen.")
    steps = ReadStepSerializer(many=True)
    faults = FaultSerializer(many=True, help_text="Any one of these would have the offer rejected.")
    warnings = FaultSerializer(many=True)
    replaces = serializers.IntegerField(
        allow_null=True, help_text="The serial number of the version in force."
    )
    is_in_force = serializers.BooleanField(help_text="Sending it would change nothing.")
    changes = OfferChangeSerializer(many=True)


class OfferPreviewsSerializer(serializers.Serializer):
    offers = OfferPreviewSerializer(many=True)
    notes = FaultSerializer(many=True, help_text="What was passed over in a table.")
