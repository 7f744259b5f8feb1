from rest_framework import serializers

from balancing.escrow.serializers import EscrowSerializer
from balancing.parties.serializers import PartyNameSerializer
from balancing.reports.serializers import KINDS
from balancing.standing.models import Status
from core.api.fields import DayField, MwhField, UahField
from core.api.warnings import WarningSerializer


class _Days(serializers.Serializer):
    first_date = DayField()
    last_date = DayField(allow_null=True)


class BalancingPartySerializer(PartyNameSerializer, _Days):
    short_name = serializers.CharField(allow_blank=True)
    is_supplier = serializers.BooleanField()
    escrow_iban = serializers.CharField(allow_blank=True)


class PartyStandingSerializer(serializers.Serializer):
    party = BalancingPartySerializer()
    escrow = EscrowSerializer()
    status = serializers.ChoiceField(
        Status.choices, source="episode.status", allow_null=True, help_text="Now."
    )


class GroupMemberSerializer(_Days):
    member = serializers.CharField(source="member.code")
    name = serializers.CharField(source="member.name", allow_blank=True)
    installed_mw = MwhField(source="installed")
    only_trades = serializers.BooleanField()


class GroupSourceSerializer(_Days):
    code = serializers.CharField()
    name = serializers.CharField(allow_blank=True)
    member = serializers.CharField(source="member.code", allow_null=True)


class BalancingGroupSerializer(serializers.Serializer):
    members = GroupMemberSerializer(many=True)
    points = GroupSourceSerializer(many=True)
    units = GroupSourceSerializer(many=True)


class ReportPeriodSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    kind = serializers.ChoiceField(KINDS)
    first_date = DayField()
    last_date = DayField()
    is_complete = serializers.BooleanField(help_text="Every party has its report.")


class MissingInputsSerializer(serializers.Serializer):
    party = PartyNameSerializer(allow_null=True, help_text="Null for the prices.")
    faults = WarningSerializer(many=True)
    more = serializers.IntegerField(help_text="Faults left out.")


class WorkProgressSerializer(serializers.Serializer):
    title = serializers.CharField()
    done = serializers.IntegerField()
    total = serializers.IntegerField()


class RunningWorkSerializer(serializers.Serializer):
    running = WorkProgressSerializer(many=True)


class ImbalancePriceSerializer(serializers.Serializer):
    date = DayField()
    hour = serializers.IntegerField()
    imbalance_price = UahField()
    dam_price = UahField()
    surplus_price = UahField()
    shortage_price = UahField()
