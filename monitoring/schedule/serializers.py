from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from core.api.fields import DayField, InstantField, UahField
from core.api.warnings import Warned, WarningSerializer
from core.layouts.serializers import CountedHours
from monitoring.rules.findings import BidKind, Service
from monitoring.units.serializers import MicroField

MOST_ROWS = 50_000


class _OfUnit(serializers.Serializer):
    unit = serializers.CharField(max_length=40, help_text="Its code.")


class ReserveAllotmentSerializer(_OfUnit):
    service = serializers.ChoiceField(list(map(str, Service)))
    date = DayField()
    hour = serializers.IntegerField()
    volume_mw = serializers.IntegerField(
        min_value=0, max_value=1_000_000, help_text="0 takes the allotment away."
    )
    price = UahField(max_digits=9, min_value=0, help_text="For each MW, without VAT.")


class PlannedPowerSerializer(_OfUnit):
    date = DayField()
    hour = serializers.IntegerField()
    planned_mw = MicroField(source="power", max_digits=11, help_text="Without bids.")


class ReserveCommandSerializer(_OfUnit):
    reference = serializers.CharField(
        max_length=60, help_text="A row replaces the unit's command with the same."
    )
    service = serializers.ChoiceField([Service.MFRR.value, Service.RR.value])
    bid = serializers.ChoiceField(list(map(str, BidKind)))
    power_mw = MicroField(
        source="power", max_digits=11, help_text="Negative downwards. 0 takes the command back."
    )
    starts_at = InstantField()
    ends_at = InstantField()
    cancelled_at = InstantField(required=False, allow_null=True)


class _RowsOrTable(CountedHours):
    file = serializers.FileField(required=False, help_text="A table, in place of `rows`.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if bool(attrs.get("rows")) == ("file" in attrs):
            raise serializers.ValidationError(_("Give either rows or a file."))
        return attrs


def _rows(row: type[serializers.Serializer]) -> serializers.ListSerializer:
    return serializers.ListSerializer(child=row(), required=False, max_length=MOST_ROWS)


class ReserveAllotmentsSerializer(_RowsOrTable):
    rows = _rows(ReserveAllotmentSerializer)


class PlannedPowersSerializer(_RowsOrTable):
    rows = _rows(PlannedPowerSerializer)


class ReserveCommandsSerializer(_RowsOrTable):
    rows = _rows(ReserveCommandSerializer)


class EnteredRowsSerializer(Warned):
    read = serializers.IntegerField()
    changed = serializers.IntegerField()
    notes = WarningSerializer(many=True, help_text="On how a table was read.")
