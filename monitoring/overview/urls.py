from django.urls import path

from core.web import converters  # noqa: F401
from monitoring.overview import api, decade_pages, unit_pages

_HOUR = "units/<uuid:id>/hours/<isodate:day>/<int:hour>/"

api_routes = [
    path("units/<uuid:id>/days/", api.DaysEndpoint.as_view(), name="api-monitoring-days"),
    path(_HOUR, api.HourEndpoint.as_view(), name="api-monitoring-hour"),
    path(f"{_HOUR}seconds.csv", api.HourDataEndpoint.as_view(), name="api-monitoring-hour-data"),
    path("decades/", api.DecadesEndpoint.as_view(), name="api-monitoring-decades"),
    path("decades/<uuid:id>/", api.DecadeEndpoint.as_view(), name="api-monitoring-decade"),
    path("account/", api.AccountEndpoint.as_view(), name="api-monitoring-account"),
]
page_routes = [
    path("units/", unit_pages.units_page, name="monitoring-units"),
    path("units/<uuid:id>/", unit_pages.unit_page, name="monitoring-unit"),
    path("units/<uuid:id>/telemetry/", unit_pages.telemetry_page, name="monitoring-telemetry"),
    path("units/<uuid:id>/allotments/", unit_pages.schedule_page, name="monitoring-schedule"),
    path(_HOUR, unit_pages.hour_page, name="monitoring-hour"),
    path(f"{_HOUR}seconds.csv", unit_pages.hour_data_page, name="monitoring-hour-data"),
    path("frequency/", unit_pages.frequency_page, name="monitoring-frequency"),
    path("decades/", decade_pages.decades_page, name="monitoring-decades"),
    path("decades/<uuid:id>/", decade_pages.decade_page, name="monitoring-decade"),
    path("account/", decade_pages.account_page, name="monitoring-account"),
]
