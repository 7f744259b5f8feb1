from rest_framework import serializers

from billing.acts.serializers import TotalsSerializer
from billing.payments.account import Stage
from core.api.fields import DayField, Figure, UahField
from core.api.warnings import WarningSerializer
from monitoring.reports.serializers import (
    MonitoringReportSerializer,
    ReportObjectionSerializer,
    ReservePenaltySerializer,
)
from monitoring.rules.findings import Cause, Service, Verdict
from monitoring.schedule.serializers import ReserveCommandSerializer
from monitoring.units.serializers import MicroField

_VERDICTS = list(map(str, Verdict))


class UnitDaysQuerySerializer(serializers.Serializer):
    first_date = DayField(required=False)
    last_date = DayField(required=False)


class HourDataQuerySerializer(serializers.Serializer):
    block = serializers.CharField(default="", help_text="By default, the first.")
    command = serializers.CharField(
        default="", help_text="The number of one that began in this hour, in place of a block."
    )


class JudgedHourSerializer(serializers.Serializer):
    unit = serializers.CharField()
    service = serializers.ChoiceField(list(map(str, Service)))
    date = serializers.DateField(source="hour.date")
    hour = serializers.IntegerField(source="hour.hour")
    volume_mw = serializers.IntegerField(help_text="0 where the hour isn't allotted.")
    price = UahField()
    verdict = serializers.ChoiceField(_VERDICTS, source="finding.verdict")
    cause = serializers.ChoiceField(list(map(str, Cause)), source="finding.cause", allow_null=True)
    in_band_s = serializers.IntegerField(
        source="finding.in_band", allow_null=True, help_text="Of FCR's worst block."
    )
    missing_s = serializers.IntegerField(source="finding.missing", allow_null=True)
    only_just_passed = serializers.BooleanField(source="finding.is_narrow")
    other_frequency_s = serializers.IntegerField(
        source="finding.other_frequency", help_text="Differing from the operator's."
    )
    decision_reason = serializers.CharField(source="ruling.reason", allow_null=True)
    is_provided = serializers.BooleanField(allow_null=True, help_text="Null until an officer decides.")
    amount = UahField()


class UnitDaySerializer(serializers.Serializer):
    date = serializers.DateField(source="day.date")
    is_current = serializers.BooleanField(
        source="day.is_current", help_text="False while a worker has yet to judge a change."
    )
    coverage_s = serializers.ListField(
        child=serializers.IntegerField(), source="day.coverage", help_text="By hour."
    )
    planned_mw = serializers.DictField(
        child=MicroField(), source="day.plan", help_text="By the hour's number."
    )
    hours = JudgedHourSerializer(many=True, help_text="Those that have ended.")


class ShownResponseSerializer(serializers.Serializer):
    droop = Figure(max_digits=None)
    delay_s = serializers.IntegerField(source="delay")
    fit = Figure()


class BlockHourSerializer(serializers.Serializer):
    code = serializers.CharField()
    verdict = serializers.ChoiceField(_VERDICTS, source="counts.verdict")
    in_band_s = serializers.IntegerField(source="counts.in_band")
    missing_s = serializers.IntegerField(source="counts.missing")
    dead_band_hz = MicroField(source="dead_band")
    placed_mw = MicroField(source="placed")
    shown = ShownResponseSerializer(allow_null=True, help_text="An estimate, which decides nothing.")
    warnings = WarningSerializer(source="doubts", many=True, help_text="Of its whole day.")


class ReserveCheckSerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    planned_mw = MicroField(source="planned")
    mean_mw = MicroField(source="mean_watts", allow_null=True)
    verdict = serializers.ChoiceField(_VERDICTS)
    passed_between_mw = serializers.ListField(
        child=MicroField(),
        source="passed_between",
        allow_null=True,
        help_text="Where only clause 12.5 lets it pass.",
    )


class CheckedCommandSerializer(serializers.Serializer):
    command = ReserveCommandSerializer()
    checks = ReserveCheckSerializer(many=True)


class ExplainedHourSerializer(serializers.Serializer):
    services = JudgedHourSerializer(many=True)
    blocks = BlockHourSerializer(many=True)
    commands = CheckedCommandSerializer(many=True)


class MonitoredDecadeSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    provider = serializers.UUIDField(source="provider_id")
    first_date = serializers.DateField()
    last_date = serializers.DateField()
    reports = MonitoringReportSerializer(many=True)


class DecadeSideSerializer(serializers.Serializer):
    settlement = serializers.UUIDField(
        source="account.case.pk",
        help_text="For `settlements/{id}/correct/`, which issues any act of it, and for payments.",
    )
    stage = serializers.ChoiceField(Stage.choices, source="account.stage")
    totals = TotalsSerializer(help_text="What its act would say now.")
    can_be_issued = serializers.BooleanField()
    signed = TotalsSerializer(source="account.owed")
    paid = UahField(source="account.paid")
    withheld = UahField(source="account.withheld")


class MonitoredDecadeInFullSerializer(serializers.Serializer):
    decade = MonitoredDecadeSerializer(source="period")
    needs_report = serializers.BooleanField(source="position.needs_report")
    days_being_judged = serializers.ListField(child=serializers.CharField(), source="position.unjudged")
    hours = JudgedHourSerializer(source="position.hours", many=True)
    penalties = ReservePenaltySerializer(source="position.penalties", many=True)
    objections = ReportObjectionSerializer(many=True)
    pay = DecadeSideSerializer()
    penalty = DecadeSideSerializer()


class PenaltyAccountSerializer(serializers.Serializer):
    charged = UahField()
    received = UahField()
    receivable = UahField()
