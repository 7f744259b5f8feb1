from django.urls import path

from balancing.guarantees import api, pages

api_routes = [
    path("limits/", api.LimitsEndpoint.as_view(), name="api-balancing-limits"),
    path(
        "limits/limits.<slug:extension>", api.LimitsFileEndpoint.as_view(), name="api-balancing-limits-file"
    ),
    path(
        "checks/<uuid:id>/statement.json",
        api.StatementEndpoint.as_view(),
        name="api-balancing-check-statement",
    ),
    path("parties/<uuid:id>/guarantee/", api.GuaranteeEndpoint.as_view(), name="api-balancing-guarantee"),
    path(
        "parties/<uuid:id>/instruments/", api.InstrumentsEndpoint.as_view(), name="api-balancing-instruments"
    ),
    path(
        "instruments/<uuid:id>/release/",
        api.ReleaseEndpoint.as_view(),
        name="api-balancing-instrument-release",
    ),
]

page_routes = [
    path("limits/", pages.limits_page, name="balancing-limits"),
    path("limits/limits.<slug:extension>", pages.limits_file_page, name="balancing-limits-file"),
    path("checks/<uuid:id>/statement.json", pages.statement_page, name="balancing-check-statement"),
    path("parties/<uuid:id>/guarantee/", pages.guarantee_page, name="balancing-guarantee"),
    path("parties/<uuid:id>/instruments/", pages.instrument_page, name="balancing-instrument-new"),
    path("instruments/<uuid:id>/release/", pages.release_page, name="balancing-instrument-release"),
]
