"""What the app's API routes share."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser

from core.api.json import Parser
from core.api.warnings import WarningSerializer
from core.rules.trading_time import FIRST_DATE, LAST_DATE

JSON_OR_FILES = [Parser, MultiPartParser]
FILE = {(200, "*/*"): OpenApiTypes.BINARY}


def due_at(deadline: str) -> serializers.DateTimeField:
    return serializers.DateTimeField(source=f"{deadline}.due_at", allow_null=True, read_only=True)


class DayField(serializers.DateField):
    def to_internal_value(self, value: Any) -> Any:
        day = super().to_internal_value(value)
        if not FIRST_DATE <= day <= LAST_DATE:
            self.fail("invalid", format=f"{FIRST_DATE} … {LAST_DATE}")
        return day


class Questioned(serializers.Serializer):
    confirm = serializers.BooleanField(
        default=False,
        write_only=True,
        help_text="Send true after a `needs_confirmation` refusal, if the figures are right.",
    )


class ConfirmedSerializer(WarningSerializer):
    """A doubtful figure that its sender vouched for."""
