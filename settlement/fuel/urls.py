from django.urls import include, path

from settlement.fuel import api, pages

api_routes = [
    path(
        "settlements/<uuid:id>/units/<slug:code>/fuel/<slug:fuel>/",
        api.FuelReportEndpoint.as_view(),
        name="api-fuel-report",
    ),
    path(
        "settlements/<uuid:id>/stations/<uuid:station_id>/fuel/<slug:fuel>/",
        api.StationFuelEndpoint.as_view(),
        name="api-station-fuel-report",
    ),
    path("settlements/<uuid:id>/evidence/", api.EvidenceEndpoint.as_view(), name="api-fuel-evidence"),
]

urlpatterns = [
    path("settlements/<uuid:id>/units/<slug:code>/fuel/<slug:fuel>/", pages.report_page, name="fuel-report"),
    path(
        "settlements/<uuid:id>/stations/<uuid:station_id>/fuel/<slug:fuel>/",
        pages.station_report_page,
        name="station-fuel-report",
    ),
    path("settlements/<uuid:id>/evidence/", pages.evidence_page, name="fuel-evidence"),
    path("api/v1/", include(api_routes)),
]
