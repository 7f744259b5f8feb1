"""What the API's answers about providers, applications and requests share."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.audit.selectors import timeline
from core.rules.systems import MarketRole


class CaseEventSerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    event = serializers.CharField()
    reason = serializers.CharField(allow_blank=True)


@extend_schema_field(CaseEventSerializer(many=True))
class TimelineField(serializers.ReadOnlyField):
    def __init__(self) -> None:
        super().__init__(source="*")

    def to_representation(self, subject: Any) -> Any:
        return CaseEventSerializer(timeline(subject), many=True).data


class RolesField(serializers.ListField):
    child = serializers.ChoiceField(MarketRole.choices())
