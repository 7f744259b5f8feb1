from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import ANYONE
from core.api.endpoint import ApiRequest, Endpoint
from settlement.cost_price import calculator
from settlement.cost_price.serializers import CostFiguresSerializer, CostPriceSerializer


class CalculatorEndpoint(Endpoint):
    access = {"POST": ANYONE}

    @extend_schema(request=CostFiguresSerializer, responses=CostPriceSerializer)
    def post(self, request: ApiRequest) -> Response:
        """The cost price of clause 7.4 for your own fuel figures. Nothing is stored."""
        result = calculator.estimate(now=timezone.now(), **self.parse(CostFiguresSerializer))
        return Response(CostPriceSerializer(result).data)
