"""Values in JSON. An exact amount is a decimal string outside and a whole number inside."""

from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.rules.amounts import scaled_text
from core.rules.field_checks import PLACES
from core.rules.trading_time import FIRST_DATE, LAST_DATE, is_skipped_or_repeated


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


class InstantField(serializers.DateTimeField):
    """ISO 8601; Kyiv time when it has no offset."""

    def enforce_timezone(self, value: datetime) -> datetime:
        if value.tzinfo is None and is_skipped_or_repeated(value):
            message = _("Kyiv's clocks skip or repeat “%s”. Add its offset, +02:00 or +03:00.")
            raise serializers.ValidationError(message % value.isoformat(), "ambiguous_time")
        return super().enforce_timezone(value)

    def to_internal_value(self, value: Any) -> datetime:
        instant = super().to_internal_value(value)
        if not FIRST_DATE.year <= instant.year <= LAST_DATE.year:
            raise serializers.ValidationError(_("Check the year."))
        # Two Kyiv times compare by their wall clocks, which is wrong in the hour that comes twice.
        return instant.astimezone(UTC)


class DayField(serializers.DateField):
    def to_internal_value(self, value: Any) -> Any:
        day = super().to_internal_value(value)
        if not FIRST_DATE <= day <= LAST_DATE:
            self.fail("invalid", format=f"{FIRST_DATE} … {LAST_DATE}")
        return day


def due_at(deadline: str) -> serializers.DateTimeField:
    return serializers.DateTimeField(source=f"{deadline}.due_at", allow_null=True, read_only=True)


class Figure(serializers.DecimalField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_digits": 18, "decimal_places": PLACES, "normalize_output": True, **options})


# OpenAPI's own "time" has seconds and an offset.
@extend_schema_field({"type": "string", "pattern": "^([01][0-9]|2[0-3]):[0-5][0-9]$"})
class WallTimeField(serializers.TimeField):
    def __init__(self, **options: Any) -> None:
        super().__init__(format="%H:%M", input_formats=["%H:%M"], help_text="Kyiv time, as 10:00.", **options)
