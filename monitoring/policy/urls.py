from django.urls import path

from monitoring.policy import api, pages

api_routes = [
    path("rules/", api.RulesEndpoint.as_view(), name="api-monitoring-rules"),
    path("rules/terms/", api.TermsEndpoint.as_view(), name="api-monitoring-terms"),
    path("rules/checks/", api.ChecksEndpoint.as_view(), name="api-monitoring-checks"),
]
page_routes = [
    path("rules/", pages.rules_page, name="monitoring-rules"),
    path("rules/terms/", pages.terms_page, name="monitoring-terms"),
    path("rules/checks/", pages.checks_page, name="monitoring-checks"),
]
