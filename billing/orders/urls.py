from django.urls import include, path

from billing.orders import api, pages

api_routes = [
    path("", api.OrdersEndpoint.as_view(), name="api-payment-orders"),
    path("payable/", api.PayablesEndpoint.as_view(), name="api-payables"),
    path("<uuid:id>/", api.OrderEndpoint.as_view(), name="api-payment-order"),
    path("<uuid:id>/order.<slug:extension>", api.OrderFileEndpoint.as_view(), name="api-payment-order-file"),
    path("<uuid:id>/cancel/", api.OrderCancellationEndpoint.as_view(), name="api-payment-order-cancel"),
]

urlpatterns = [
    path("billing/orders/", pages.list_page, name="payment-order-list"),
    path("billing/orders/new/", pages.new_page, name="payment-order-new"),
    path("billing/orders/<uuid:id>/", pages.order_page, name="payment-order"),
    path("billing/orders/<uuid:id>/order.<slug:extension>", pages.file_page, name="payment-order-file"),
    path("billing/orders/<uuid:id>/cancel/", pages.cancel_page, name="payment-order-cancel"),
    path("api/v1/payment-orders/", include(api_routes)),
]
