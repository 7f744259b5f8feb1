from rest_framework import serializers

from core.api.fields import DayField, InstantField
from core.api.warnings import Warned, WarningSerializer
from curtailment.log.selectors import Stage
from curtailment.log.serializers import GreenCommandSerializer
from curtailment.units.models import Technology
from curtailment.units.serializers import KiloField


class CommandQuerySerializer(serializers.Serializer):
    day = DayField(required=False, help_text="Commands that touch this Kyiv day.")
    unit = serializers.CharField(required=False)
    stage = serializers.ChoiceField(Stage.choices, required=False)


class _Order(serializers.Serializer):
    limit_kw = KiloField(source="limit", max_digits=10, required=False)
    limit_percent = serializers.IntegerField(
        min_value=0, max_value=100, required=False, help_text="Of installed power, in place of `limit_kw`."
    )
    force_majeure = serializers.BooleanField(required=False)
    bids_exhausted = serializers.BooleanField(
        required=False, help_text="Needed without force majeure (4.18.3)."
    )


class NewCommandSerializer(_Order):
    units = serializers.ListField(child=serializers.CharField(), default=list, help_text="Their codes.")
    technologies = serializers.ListField(
        child=serializers.ChoiceField(Technology.choices), default=list, help_text="All units of these too."
    )
    starts_at = InstantField()
    ends_at = InstantField()
    skips_busy = serializers.BooleanField(
        required=False, help_text="Leave out units that already have a command then."
    )
    note = serializers.CharField(max_length=500, required=False)


class CommandReasonSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=500)
    for_all = serializers.BooleanField(
        required=False, help_text="Also those given with it for the same times."
    )


class CommandChangeSerializer(_Order, CommandReasonSerializer):
    starts_at = InstantField(required=False)
    ends_at = InstantField(required=False)
    applies_from = InstantField(required=False, help_text="The command ends then, and a changed one goes on.")


class CommandFailureSerializer(serializers.Serializer):
    failed_at = InstantField()
    cause = serializers.CharField(max_length=500)


class DispatchLogSerializer(serializers.Serializer):
    file = serializers.FileField()
    bids_exhausted = serializers.BooleanField(default=False)


class GivenCommandsSerializer(Warned):
    commands = GreenCommandSerializer(many=True)
    notes = WarningSerializer(many=True, help_text="What was passed over in a table.")
