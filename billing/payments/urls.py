from django.urls import include, path

from billing.payments import api, pages

api_routes = [
    path("settlements/<uuid:id>/payments/", api.PaymentsEndpoint.as_view(), name="api-settlement-pay"),
    path("settlements/<uuid:id>/refunds/", api.RefundsEndpoint.as_view(), name="api-settlement-refund"),
    path("payments/<uuid:id>/reverse/", api.ReversalEndpoint.as_view(), name="api-payment-reverse"),
]

urlpatterns = [
    path("settlements/<uuid:id>/payments/", pages.payment_page, name="settlement-pay"),
    path("settlements/<uuid:id>/refunds/", pages.payment_page, {"is_refund": True}, name="settlement-refund"),
    path("payments/<uuid:id>/reverse/", pages.reversal_page, name="payment-reverse"),
    path("api/v1/", include(api_routes)),
]
