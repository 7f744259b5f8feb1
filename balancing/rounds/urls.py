from django.urls import path

from balancing.rounds import api, pages

api_routes = [
    path("reports/<uuid:id>/replace/", api.ReplaceEndpoint.as_view(), name="api-balancing-report-replace")
]
page_routes = [path("reports/<uuid:id>/replace/", pages.replace_page, name="balancing-report-replace")]
