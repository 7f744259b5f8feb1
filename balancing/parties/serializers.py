from rest_framework import serializers

from balancing.parties.models import Side
from core.api.fields import DayField


class PartyNameSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    code = serializers.CharField(help_text="Its X-code.")
    name = serializers.CharField(source="provider.name")
    role = serializers.ChoiceField(Side.choices)


class BalancingReasonSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=300)


class DayQuery(serializers.Serializer):
    day = DayField(required=False)
