from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from billing.acts.serializers import TotalsSerializer
from billing.payments.account import Stage
from core.api.fields import MwhField, UahField
from core.api.warnings import WarningSerializer
from curtailment.claims.serializers import ClaimSerializer, LogDisclosureSerializer
from curtailment.log.serializers import GreenCommandSerializer, LoggedCommandSerializer
from curtailment.months.proposals import Proposal
from curtailment.rules.explanation import line_formulas, method_notes
from curtailment.units.models import Technology


class CurtailedSerializer(serializers.Serializer):
    month = serializers.DateField(help_text="Its first day.")
    technology = serializers.ChoiceField(Technology.choices)
    energy_mwh = MwhField(source="energy", help_text="Force majeure included.")
    compensation = UahField(help_text="Without VAT.")


class CommandFormulaSerializer(serializers.Serializer):
    name = serializers.CharField()
    clause = serializers.CharField()
    symbols = serializers.CharField()
    numbers = serializers.CharField()
    result = serializers.CharField()


class CommandFiguresSerializer(serializers.Serializer):
    faults = WarningSerializer(many=True, help_text="Why it can't be calculated yet.")
    estimated_mwh = MwhField(
        source="estimated", allow_null=True, help_text="A reconstruction, and only a proposal."
    )
    no_estimate = serializers.CharField(help_text="Why there is none.")
    claimed_mwh = MwhField(source="claimed", allow_null=True)
    is_far = serializers.BooleanField()
    tariff = UahField(source="line.tariff", allow_null=True)
    compensation = UahField(
        source="line.compensation", allow_null=True, help_text="At the claim, or else the estimate."
    )
    penalty = UahField(source="line.penalty", allow_null=True)


class MonthsCommandSerializer(CommandFiguresSerializer):
    command = GreenCommandSerializer()


class ExplainedFiguresSerializer(CommandFiguresSerializer):
    formulas = serializers.SerializerMethodField()

    @extend_schema_field(CommandFormulaSerializer(many=True))
    def get_formulas(self, proposal: Proposal) -> list[dict[str, str]]:
        return [each._asdict() for each in line_formulas(proposal.line)] if proposal.line else []


class _Noted(serializers.Serializer):
    notes = serializers.SerializerMethodField(help_text="What is a reconstruction or a reading.")

    def get_notes(self, instance: object) -> list[str]:
        return [str(note) for note in method_notes()]


class CommandInFullSerializer(_Noted):
    command = LoggedCommandSerializer()
    month = serializers.UUIDField()
    figures = ExplainedFiguresSerializer(allow_null=True, help_text="Null for a cancelled command.")


class GreenMonthSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    provider = serializers.UUIDField(source="provider_id")
    first_date = serializers.DateField()
    claim_due_at = serializers.DateTimeField()
    acts_due_at = serializers.DateTimeField()
    claims = ClaimSerializer(many=True)


class MonthsSideSerializer(serializers.Serializer):
    settlement = serializers.UUIDField(
        source="account.case.pk",
        help_text="For `settlements/{id}/correct/`, which issues any act of it, and for payments.",
    )
    stage = serializers.ChoiceField(Stage.choices, source="account.stage")
    totals = TotalsSerializer(allow_null=True, help_text="What its act would say now.")
    can_be_issued = serializers.BooleanField()
    signed = TotalsSerializer(source="account.owed")
    paid = UahField(source="account.paid")
    outstanding = UahField(source="account.outstanding")
    overpaid = UahField(source="account.overpaid")


class GreenMonthInFullSerializer(_Noted):
    month = GreenMonthSerializer()
    faults = WarningSerializer(many=True)
    commands = MonthsCommandSerializer(source="proposed", many=True)
    compensation = MonthsSideSerializer()
    penalty = MonthsSideSerializer()
    disclosures = LogDisclosureSerializer(source="month.disclosures", many=True)
