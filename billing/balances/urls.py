from django.urls import include, path

from billing.balances import api, pages

api_routes = [
    path("", api.CompanyBalancesEndpoint.as_view(), name="api-balances"),
    path("reconciliation/", api.ReconciliationEndpoint.as_view(), name="api-reconciliation"),
    path("reconciliation/act.pdf", api.ReconciliationActEndpoint.as_view(), name="api-reconciliation-act"),
    path("interest/", api.InterestEndpoint.as_view(), name="api-late-interest"),
]

urlpatterns = [
    path("billing/balances/", pages.balances_page, name="balances"),
    path("billing/balances/reconciliation/", pages.reconciliation_page, name="reconciliation"),
    path("billing/balances/interest/", pages.interest_page, name="late-interest"),
    path("api/v1/balances/", include(api_routes)),
]
