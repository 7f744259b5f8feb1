from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, Figure
from core.api.warnings import Warned, warns
from monitoring.policy.models import LENGTHS, CheckPolicy, TermLengths
from monitoring.policy.services import set_checks, set_terms
from monitoring.rules.notes import all_notes


class MonitoringTermsSerializer(serializers.ModelSerializer):
    class Meta:
        model = TermLengths
        fields = LENGTHS


class ReserveChecksSerializer(serializers.Serializer):
    first_date = DayField()
    first_after_seconds = serializers.IntegerField()
    every_seconds = serializers.IntegerField()
    averaging_seconds = serializers.IntegerField()
    tolerance_percent = Figure(help_text="Of the unit's nominal power.")


class MonitoringRulesSerializer(Warned):
    terms = MonitoringTermsSerializer(help_text="In working days.")
    checks = ReserveChecksSerializer(many=True, help_text="Of two with one date, the later is in force.")
    notes = serializers.ListField(
        child=serializers.CharField(), help_text="Text, readings and reconstructions."
    )


def _rules() -> Response:
    found = {"terms": TermLengths.load(), "checks": CheckPolicy.objects.all(), "notes": all_notes()}
    return Response(MonitoringRulesSerializer(found).data)


class RulesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=MonitoringRulesSerializer)
    def get(self, request: ApiRequest) -> Response:
        """The operator's terms and checks, and what each rule rests on."""
        return _rules()


class TermsEndpoint(Endpoint):
    access = {"POST": Permission.ADMINISTER}

    @extend_schema(request=MonitoringTermsSerializer, responses=MonitoringRulesSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Set the lengths of terms that start from now on. What is left out stays as it is."""
        set_terms(**self.parse(MonitoringTermsSerializer), actor=request.user, now=timezone.now())
        return _rules()


class ChecksEndpoint(Endpoint):
    access = {"POST": Permission.ADMINISTER}

    @extend_schema(request=ReserveChecksSerializer, responses=MonitoringRulesSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Set how manual reserves are checked from a day on."""
        set_checks(**self.parse(ReserveChecksSerializer), actor=request.user, now=timezone.now())
        return _rules()
