from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns
from settlement.acts.api import StepEndpoint
from settlement.acts.serializers import ActSerializer
from settlement.decades.selectors import settlement_for
from settlement.payments import invoicing, services
from settlement.payments.models import Payment
from settlement.payments.serializers import (
    InvoiceReplacementSerializer,
    InvoiceSerializer,
    PaymentSerializer,
    ReversalSerializer,
    TaxInvoiceReplacementSerializer,
    TaxInvoiceSerializer,
)


class InvoiceEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=InvoiceSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Make the act's invoice and send it to the operator."""
        return self.take_step(request, id, invoicing.send_invoice, InvoiceSerializer)


class TaxInvoiceEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=TaxInvoiceSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record that the act's tax invoice is registered."""
        return self.take_step(request, id, invoicing.register_tax_invoice, TaxInvoiceSerializer)


class InvoiceReplacementEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=InvoiceReplacementSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send a new invoice in place of a mistaken one. Only a new IBAN or a larger sum starts the term again."""
        return self.take_step(request, id, invoicing.replace_invoice, InvoiceReplacementSerializer)


class TaxInvoiceReplacementEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=TaxInvoiceReplacementSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Replace a mistaken record of the tax invoice. That never shortens the payment term."""
        return self.take_step(request, id, invoicing.replace_tax_invoice, TaxInvoiceReplacementSerializer)


class PaymentsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=PaymentSerializer, responses={201: PaymentSerializer})
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record a part or full payment. The same order on the same date is taken once."""
        settlement, data = settlement_for(request.user, id), self.parse(PaymentSerializer)
        payment = services.record_payment(
            settlement=settlement, actor=request.user, now=timezone.now(), **data
        )
        return Response(PaymentSerializer(payment).data, status=201)


class RefundsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=PaymentSerializer, responses={201: PaymentSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record what the provider returned of `overpaid`."""
        settlement, data = settlement_for(request.user, id), self.parse(PaymentSerializer)
        refund = services.record_refund(settlement=settlement, actor=request.user, now=timezone.now(), **data)
        return Response(PaymentSerializer(refund).data, status=201)


class ReversalEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=ReversalSerializer, responses={201: PaymentSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Reverse a payment or refund that was entered by mistake."""
        payment, data = get_object_or_404(Payment, pk=id), self.parse(ReversalSerializer)
        reversal = services.reverse_payment(payment=payment, actor=request.user, now=timezone.now(), **data)
        return Response(PaymentSerializer(reversal).data, status=201)
