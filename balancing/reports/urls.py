from django.urls import path

from balancing.reports import api, pages

api_routes = [
    path("reports/", api.ReportsEndpoint.as_view(), name="api-balancing-report-list"),
    path("reports/<uuid:id>/", api.ReportEndpoint.as_view(), name="api-balancing-report"),
    path(
        "reports/<uuid:id>/report.<slug:extension>",
        api.ReportFileEndpoint.as_view(),
        name="api-balancing-report-file",
    ),
]

page_routes = [
    path("reports/", pages.list_page, name="balancing-report-list"),
    path("reports/<uuid:id>/days/<int:number>/", pages.day_page, name="balancing-report-day"),
    path("reports/<uuid:id>/report.<slug:extension>", pages.file_page, name="balancing-report-file"),
]
