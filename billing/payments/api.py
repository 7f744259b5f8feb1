from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.cases.selectors import case_for
from billing.payments import services
from billing.payments.models import Payment
from billing.payments.serializers import PaymentSerializer, ReversalSerializer
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns


class PaymentsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=PaymentSerializer, responses={201: PaymentSerializer})
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record a part or full payment. The same order on the same date is taken once."""
        case, data = case_for(request.user, id), self.parse(PaymentSerializer)
        payment = services.record_payment(case=case, actor=request.user, now=timezone.now(), **data)
        return Response(PaymentSerializer(payment).data, status=201)


class RefundsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=PaymentSerializer, responses={201: PaymentSerializer})
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record what the provider returned of `overpaid`."""
        case, data = case_for(request.user, id), self.parse(PaymentSerializer)
        refund = services.record_refund(case=case, actor=request.user, now=timezone.now(), **data)
        return Response(PaymentSerializer(refund).data, status=201)


class ReversalEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=ReversalSerializer, responses={201: PaymentSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Reverse a payment or refund that was entered by mistake."""
        payment, data = get_object_or_404(Payment, pk=id), self.parse(ReversalSerializer)
        reversal = services.reverse_payment(payment=payment, actor=request.user, now=timezone.now(), **data)
        return Response(PaymentSerializer(reversal).data, status=201)
