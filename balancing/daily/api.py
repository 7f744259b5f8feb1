from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.daily.services import save_settings
from balancing.parties.models import Market
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, WallTimeField


class BalancingSettingsSerializer(serializers.Serializer):
    first_date = DayField(help_text="Of the first month that is settled here.")
    special_iban = serializers.CharField(max_length=40)
    checks_guarantees = serializers.BooleanField(required=False)
    check_time = WallTimeField(required=False)
    warning_percent = serializers.IntegerField(min_value=1, max_value=100, required=False)
    nets_decades = serializers.BooleanField(required=False)
    bank_emails = serializers.ListField(child=serializers.EmailField(), required=False, max_length=50)
    metering_email = serializers.EmailField(required=False, allow_blank=True)
    booked_until = DayField(read_only=True, allow_null=True)


class SettingsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "PUT": Permission.ADMINISTER}

    @extend_schema(responses=BalancingSettingsSerializer)
    def get(self, request: ApiRequest) -> Response:
        """The balancing market's settings."""
        return Response(BalancingSettingsSerializer(Market.load()).data)

    @extend_schema(request=BalancingSettingsSerializer, responses=BalancingSettingsSerializer)
    def put(self, request: ApiRequest) -> Response:
        """Save them. One that is left out stays as it is."""
        market = save_settings(
            **self.parse(BalancingSettingsSerializer), actor=request.user, now=timezone.now()
        )
        return Response(BalancingSettingsSerializer(market).data)
