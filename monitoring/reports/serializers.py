from rest_framework import serializers

from core.api.fields import DayField, UahField, due_at
from core.api.warnings import Warned
from core.files.serializers import FileSerializer
from monitoring.decades.models import Objection
from monitoring.rules.findings import Service
from monitoring.telemetry.serializers import TelemetryDeliverySerializer


class AllottedPlaceSerializer(serializers.Serializer):
    unit = serializers.CharField(max_length=40)
    service = serializers.ChoiceField(list(map(str, Service)))
    date = DayField()
    hour = serializers.IntegerField()


class HoursDecisionSerializer(serializers.Serializer):
    hours = serializers.ListField(child=AllottedPlaceSerializer(), max_length=50_000)
    is_provided = serializers.BooleanField()
    reason = serializers.CharField(max_length=1000)


class ReservePenaltySerializer(serializers.Serializer):
    unit = serializers.CharField(max_length=40)
    amount = UahField(max_digits=14, help_text="A negative sum takes a wrong entry back.")
    reason = serializers.CharField(max_length=1000)


class MonitoringStepSerializer(Warned):
    pass


class MonitoringReportSerializer(serializers.Serializer):
    id = serializers.UUIDField(help_text="For `reports/{id}/report.pdf` and `report.xlsx`.")
    serial = serializers.IntegerField()
    sent_at = serializers.DateTimeField(source="created_at")
    net = UahField()
    penalty = UahField()
    objection_due_at = due_at("objection_deadline")


class ReportAgreementSerializer(serializers.Serializer):
    serial = serializers.IntegerField(help_text="Of the report that you have read.")


class NewReportObjectionSerializer(serializers.Serializer):
    grounds = serializers.CharField(max_length=5000)
    file = serializers.FileField(
        required=False, help_text="New telemetry. It counts once the objection is upheld."
    )
    unit = serializers.CharField(max_length=40, required=False, help_text="Whose the telemetry is.")
    block = serializers.CharField(max_length=30, required=False)


class ObjectionAnswerSerializer(serializers.Serializer):
    upholds = serializers.BooleanField()
    answer = serializers.CharField(max_length=5000)


class ReportObjectionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    report_serial = serializers.IntegerField()
    sent_at = serializers.DateTimeField(source="created_at")
    grounds = serializers.CharField()
    file = FileSerializer(allow_null=True)
    delivery = TelemetryDeliverySerializer(allow_null=True)
    state = serializers.ChoiceField(Objection.State.choices)
    answer = serializers.CharField()
    answer_due_at = due_at("deadline")
