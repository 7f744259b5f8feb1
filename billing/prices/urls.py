from django.urls import include, path

from billing.prices import api, pages
from billing.prices.models import Rate

api_routes = [
    path("prices/rates/", api.RatesEndpoint.as_view(), name="api-rates"),
    path("prices/rates/<uuid:id>/", api.RateEndpoint.as_view(), name="api-rate"),
    path("prices/day-ahead/", api.DayAheadEndpoint.as_view(), name="api-day-ahead"),
    path("prices/day-ahead/import/", api.TradesImportEndpoint.as_view(), name="api-day-ahead-import"),
    path("prices/day-ahead/<uuid:id>/hours.csv", api.TradesEndpoint.as_view(), name="api-day-ahead-hours"),
]

urlpatterns = [
    path("prices/", pages.prices_page, name="settlement-prices"),
    path("prices/gas-cap/", pages.rate_page, {"kind": Rate.Kind.GAS_CAP}, name="gas-cap"),
    path("prices/vat/", pages.rate_page, {"kind": Rate.Kind.VAT}, name="vat-rate"),
    path("prices/rates/<uuid:id>/remove/", pages.remove_rate_page, name="rate-remove"),
    path("prices/day-ahead/", pages.day_ahead_page, name="day-ahead"),
    path("prices/day-ahead/import/", pages.import_page, name="day-ahead-import"),
    path("prices/day-ahead/<uuid:id>/hours.csv", pages.trades_page, name="day-ahead-hours"),
    path("api/v1/", include(api_routes)),
]
