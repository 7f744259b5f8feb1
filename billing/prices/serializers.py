from rest_framework import serializers

from billing.prices.models import DayAhead, Rate
from core.api.fields import DayField, Figure, UahField
from core.api.warnings import Questioned, Warned


class RateSerializer(Warned, Questioned):
    id = serializers.UUIDField(read_only=True)
    kind = serializers.ChoiceField(Rate.Kind.choices)
    first_date = DayField()
    value = Figure(help_text="UAH/m³ without VAT for `gas_cap`; per cent for `vat`.")
    source = serializers.CharField(max_length=300)  # type: ignore[assignment]


class NewDayAheadSerializer(Questioned):
    first_date = DayField()
    price = UahField(required=False, help_text="Leave it out to compute it from the imported hours.")
    source = serializers.CharField(max_length=300)  # type: ignore[assignment]


class DayAheadSerializer(Warned, serializers.ModelSerializer):
    price = UahField(allow_null=True)
    computed_price = UahField(allow_null=True)
    imported_dates = serializers.SerializerMethodField()

    class Meta:
        model = DayAhead
        fields = ["id", "first_date", "price", "source", "computed_price", "imported_dates"]

    def get_imported_dates(self, day_ahead: DayAhead) -> list[str]:
        return sorted(day_ahead.days)


class TradesSerializer(serializers.Serializer):
    files = serializers.ListField(child=serializers.FileField(), required=False)
    table = serializers.CharField(required=False, trim_whitespace=False, help_text="A table as text.")
    date = DayField(required=False, help_text="For a single table with no date column.")
