from django.urls import include, path

from billing.invoices import api, pages

api_routes = [
    path("acts/<uuid:id>/invoice/", api.InvoiceEndpoint.as_view(), name="api-act-invoice"),
    path(
        "acts/<uuid:id>/invoice/replace/",
        api.InvoiceReplacementEndpoint.as_view(),
        name="api-act-invoice-replace",
    ),
    path("acts/<uuid:id>/invoice/sign/", api.InvoiceSignatureEndpoint.as_view(), name="api-act-invoice-sign"),
    path("acts/<uuid:id>/tax-invoice/", api.TaxInvoiceEndpoint.as_view(), name="api-act-tax-invoice"),
    path(
        "acts/<uuid:id>/tax-invoice/replace/",
        api.TaxInvoiceReplacementEndpoint.as_view(),
        name="api-act-tax-invoice-replace",
    ),
    path(
        "acts/<uuid:id>/vat-adjustment/", api.VatAdjustmentEndpoint.as_view(), name="api-act-vat-adjustment"
    ),
]

urlpatterns = [
    path("acts/<uuid:id>/invoice/", pages.invoice_page, name="act-invoice"),
    path("acts/<uuid:id>/invoice/replace/", pages.replace_invoice_page, name="act-invoice-replace"),
    path("acts/<uuid:id>/invoice/sign/", pages.sign_invoice_page, name="act-invoice-sign"),
    path("acts/<uuid:id>/tax-invoice/", pages.tax_invoice_page, name="act-tax-invoice"),
    path(
        "acts/<uuid:id>/tax-invoice/replace/", pages.replace_tax_invoice_page, name="act-tax-invoice-replace"
    ),
    path("acts/<uuid:id>/vat-adjustment/", pages.vat_adjustment_page, name="act-vat-adjustment"),
    path("api/v1/", include(api_routes)),
]
