from django.urls import path

from balancing.orders import api, pages

api_routes = [
    path("orders/", api.OrdersEndpoint.as_view(), name="api-balancing-orders"),
    path("orders/due/", api.DueEndpoint.as_view(), name="api-balancing-due"),
    path(
        "orders/<uuid:id>/order.<slug:extension>",
        api.OrderFileEndpoint.as_view(),
        name="api-balancing-order-file",
    ),
    path("transfers/<uuid:id>/cancel/", api.CancelEndpoint.as_view(), name="api-balancing-transfer-cancel"),
    path("parties/<uuid:id>/transfers/", api.TransfersEndpoint.as_view(), name="api-balancing-transfers"),
    path("parties/<uuid:id>/refunds/", api.RefundEndpoint.as_view(), name="api-balancing-refund"),
]

page_routes = [
    path("orders/", pages.list_page, name="balancing-orders"),
    path("orders/new/", pages.new_page, name="balancing-order-new"),
    path("orders/<uuid:id>/", pages.order_page, name="balancing-order"),
    path("orders/<uuid:id>/order.<slug:extension>", pages.file_page, name="balancing-order-file"),
    path("orders/<uuid:id>/cancel/", pages.cancel_order_page, name="balancing-order-cancel"),
    path("transfers/<uuid:id>/cancel/", pages.cancel_transfer_page, name="balancing-transfer-cancel"),
    path("parties/<uuid:id>/refunds/", pages.refund_page, name="balancing-refund"),
]
