from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from auctions.offers.models import OfferVersion
from core.api.errors import FaultSerializer
from core.api.fields import UahField
from core.rules.plant import Fuel


class StepSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField(min_value=1, max_value=25)
    price = UahField(help_text="UAH/MW without VAT.")
    volume_mw = serializers.IntegerField(min_value=0)


@extend_schema_field(StepSerializer(many=True))
class StepsField(serializers.Field):
    """Passed through as it is. `step_json` reads thousands of steps quickly, and names faults by hour."""

    def to_internal_value(self, data: object) -> object:
        return data

    def to_representation(self, value: object) -> object:
        return value


class OfferSerializer(serializers.Serializer):
    fuel = serializers.ChoiceField([fuel.value for fuel in Fuel])
    steps = StepsField()


class ReceiptSerializer(serializers.Serializer):
    """Signed as it stands, so it is sent as stored rather than through this class."""

    format = serializers.CharField()
    auction = serializers.UUIDField()
    auction_number = serializers.CharField()
    provider_id = serializers.UUIDField()
    provider = serializers.CharField()
    unit = serializers.CharField()
    serial = serializers.IntegerField()
    kind = serializers.ChoiceField(OfferVersion.Kind.values)
    received_at = serializers.DateTimeField()
    digest = serializers.CharField(allow_null=True)
    from_standing_offer = serializers.BooleanField(required=False, help_text="There only where true.")
    public_key = serializers.CharField()
    signature = serializers.CharField()


class ReceiptWithWarningsSerializer(ReceiptSerializer):
    """The receipt, and beside its signed fields any warnings."""

    warnings = FaultSerializer(many=True)


class OwnOfferSerializer(OfferSerializer):
    format = serializers.CharField()
    auction = serializers.UUIDField()
    unit = serializers.CharField()
    salt = serializers.CharField(
        help_text="Keep it secret: with it, the receipt's digest gives the prices away."
    )
    receipt = ReceiptSerializer()
