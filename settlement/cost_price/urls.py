from django.urls import include, path

from settlement.cost_price import api, pages

api_routes = [
    path("cost-price/", api.CalculatorEndpoint.as_view(), name="api-cost-price-calculator"),
]

urlpatterns = [
    path("cost-price/", pages.calculator_page, name="cost-price-calculator"),
    path("api/v1/", include(api_routes)),
]
