from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, UahField
from core.api.warnings import Warned, warns
from core.rules.trading_time import kyiv_date
from curtailment.account.selectors import account_on
from curtailment.account.services import fund_account


class CurtailmentDaySerializer(serializers.Serializer):
    date = DayField(required=False, help_text="Today by default.")


class CurtailmentFundingSerializer(serializers.Serializer):
    date = DayField()
    amount = UahField(max_digits=14, help_text="Without VAT. A negative sum takes a wrong entry back.")
    reference = serializers.CharField(max_length=300)


class CurtailmentFundedSerializer(CurtailmentFundingSerializer, Warned):
    pass


class CurtailmentAccountSerializer(serializers.Serializer):
    date = serializers.DateField()
    balance = UahField(help_text="`funded` and `penalties`, less `compensation`.")
    funded = UahField()
    penalties = UahField()
    compensation = UahField(help_text="Without VAT.")
    vat = UahField()
    paid = UahField()
    payable = UahField()
    received = UahField()
    receivable = UahField()
    fundings = CurtailmentFundingSerializer(many=True)


class AccountEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(parameters=[CurtailmentDaySerializer], responses=CurtailmentAccountSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Account A-I as of the end of a day."""
        day = self.parse_query(CurtailmentDaySerializer).get("date") or kyiv_date(timezone.now())
        return Response(CurtailmentAccountSerializer(account_on(day)).data)


class FundingEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=CurtailmentFundingSerializer, responses={201: CurtailmentFundedSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Credit account A-I out of the transmission tariff."""
        funding = fund_account(
            **self.parse(CurtailmentFundingSerializer), actor=request.user, now=timezone.now()
        )
        return Response(CurtailmentFundedSerializer(funding).data, status=201)
