from rest_framework import serializers

from core.api.warnings import Warned
from curtailment.log.models import LogEntry
from curtailment.units.serializers import KiloField


class _Ordered(serializers.Serializer):
    starts_at = serializers.DateTimeField()
    ends_at = serializers.DateTimeField()
    limit_kw = KiloField(source="limit")
    force_majeure = serializers.BooleanField()
    bids_exhausted = serializers.BooleanField()


class CommandLogEntrySerializer(_Ordered):
    step = serializers.ChoiceField(LogEntry.Step.choices)
    happened_at = serializers.DateTimeField()
    recorded_at = serializers.DateTimeField(source="created_at")
    reason = serializers.CharField()


class GreenCommandSerializer(_Ordered):
    id = serializers.UUIDField()
    unit = serializers.CharField(source="unit.code")
    given_at = serializers.DateTimeField()
    acknowledged_at = serializers.DateTimeField(allow_null=True)
    is_cancelled = serializers.BooleanField()
    waiver = serializers.CharField(help_text="An officer's reason for charging no penalty.")


class LoggedCommandSerializer(GreenCommandSerializer, Warned):
    log = CommandLogEntrySerializer(source="entries", many=True)
