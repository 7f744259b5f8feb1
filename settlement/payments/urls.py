from django.urls import include, path

from settlement.payments import api, pages

api_routes = [
    path("acts/<uuid:id>/invoice/", api.InvoiceEndpoint.as_view(), name="api-act-invoice"),
    path("acts/<uuid:id>/tax-invoice/", api.TaxInvoiceEndpoint.as_view(), name="api-act-tax-invoice"),
    path(
        "acts/<uuid:id>/invoice/replace/",
        api.InvoiceReplacementEndpoint.as_view(),
        name="api-act-invoice-replace",
    ),
    path(
        "acts/<uuid:id>/tax-invoice/replace/",
        api.TaxInvoiceReplacementEndpoint.as_view(),
        name="api-act-tax-invoice-replace",
    ),
    path("settlements/<uuid:id>/payments/", api.PaymentsEndpoint.as_view(), name="api-settlement-pay"),
    path("settlements/<uuid:id>/refunds/", api.RefundsEndpoint.as_view(), name="api-settlement-refund"),
    path("payments/<uuid:id>/reverse/", api.ReversalEndpoint.as_view(), name="api-payment-reverse"),
]

urlpatterns = [
    path("acts/<uuid:id>/invoice/", pages.invoice_page, name="act-invoice"),
    path("acts/<uuid:id>/tax-invoice/", pages.tax_invoice_page, name="act-tax-invoice"),
    path("acts/<uuid:id>/invoice/replace/", pages.replace_invoice_page, name="act-invoice-replace"),
    path(
        "acts/<uuid:id>/tax-invoice/replace/", pages.replace_tax_invoice_page, name="act-tax-invoice-replace"
    ),
    path("settlements/<uuid:id>/payments/", pages.payment_page, name="settlement-pay"),
    path("settlements/<uuid:id>/refunds/", pages.payment_page, {"is_refund": True}, name="settlement-refund"),
    path("payments/<uuid:id>/reverse/", pages.reversal_page, name="payment-reverse"),
    path("api/v1/", include(api_routes)),
]
