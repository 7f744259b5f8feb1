"""Exact amounts in JSON: decimal strings outside, whole numbers inside."""

from decimal import Decimal
from typing import Any

from rest_framework import serializers

from core.rules.amounts import scaled_text


class ScaledField(serializers.DecimalField):
    places: int

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_digits": 18, "decimal_places": self.places, **options})

    def run_validation(self, data: Any = serializers.empty) -> Any:
        value = super().run_validation(data)
        return int(value.scaleb(self.places)) if isinstance(value, Decimal) else value

    def to_representation(self, value: Any) -> str:
        return scaled_text(value, self.places)


class UahField(ScaledField):
    """ "2500.00" is 250000 kopecks."""

    places = 2


class MwhField(ScaledField):
    """ "1.500000" is 1500000 watt-hours."""

    places = 6
