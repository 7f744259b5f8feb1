from typing import Any

from rest_framework import serializers

from core.tables import Choices, Counting


class CountedHours(serializers.Serializer):
    """What a page would ask about a table's hours. The API applies nothing that pages have remembered."""

    hours = serializers.ChoiceField(
        [each.value for each in Counting],
        required=False,
        help_text="How the file counts its hours, if it doesn't show that itself.",
    )
    repeated_hour = serializers.ChoiceField(
        ["as_written", "by_clock"],
        required=False,
        help_text="`by_clock` if the file gives hour 3 or 4 twice on the day of 25 hours, and means two hours.",
    )


def choices_in(data: dict[str, Any]) -> Choices:
    return Choices(
        counting=Counting(data["hours"]) if "hours" in data else None,
        repeats_hour=data["repeated_hour"] == "by_clock" if "repeated_hour" in data else None,
    )
