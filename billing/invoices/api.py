from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.acts.api import StepEndpoint
from billing.acts.serializers import ActSerializer, InvoiceSerializer, TaxInvoiceSerializer
from billing.invoices import services, tax
from billing.invoices.serializers import InvoiceReplacementSerializer, TaxInvoiceReplacementSerializer
from billing.signatures.serializers import ProofSerializer
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest


class InvoiceEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=InvoiceSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Make the act's invoice and send it to the operator."""
        return self.take_step(request, id, services.send_invoice, InvoiceSerializer)


class TaxInvoiceEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=TaxInvoiceSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record that the act's tax invoice is registered."""
        return self.take_step(request, id, tax.register_tax_invoice, TaxInvoiceSerializer)


class InvoiceReplacementEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=InvoiceReplacementSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send a new invoice in place of a mistaken one. Only a new IBAN or a larger sum starts the term again."""
        return self.take_step(request, id, services.replace_invoice, InvoiceReplacementSerializer)


class TaxInvoiceReplacementEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=TaxInvoiceReplacementSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Replace a mistaken record of the tax invoice. That never shortens the payment term."""
        return self.take_step(request, id, tax.replace_tax_invoice, TaxInvoiceReplacementSerializer)


class InvoiceSignatureEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=ProofSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Sign the PDF of the invoice in force, or record that it went by registered post."""
        return self.take_step(request, id, services.sign_invoice, ProofSerializer)


class VatAdjustmentEndpoint(StepEndpoint):
    access = {"POST": Permission.ACCOUNT}

    @extend_schema(request=TaxInvoiceSerializer, responses=ActSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record the adjustment of `vat_to_adjust`. A later record replaces a mistaken one."""
        return self.take_step(request, id, tax.record_vat_adjustment, TaxInvoiceSerializer)
