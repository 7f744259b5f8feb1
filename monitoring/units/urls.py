from django.urls import path

from monitoring.units import api, pages

api_routes = [
    path("units/", api.UnitsEndpoint.as_view(), name="api-monitoring-units"),
    path("units/<uuid:id>/", api.UnitEndpoint.as_view(), name="api-monitoring-unit"),
    path("units/<uuid:id>/ratings/", api.RatingsEndpoint.as_view(), name="api-monitoring-rating"),
    path("units/<uuid:id>/orders/", api.OrdersEndpoint.as_view(), name="api-monitoring-order"),
]
page_routes = [
    path("units/new/", pages.new_page, name="monitoring-unit-new"),
    path("units/<uuid:id>/equipment/", pages.equipment_page, name="monitoring-equipment"),
    path("units/<uuid:id>/ratings/", pages.rating_page, name="monitoring-rating"),
    path("units/<uuid:id>/orders/", pages.order_page, name="monitoring-order"),
]
