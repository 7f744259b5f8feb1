from django.urls import include, path

from settlement.reports import api, pages

api_routes = [
    path("reports/balances/", api.BalancesEndpoint.as_view(), name="api-settlement-balances"),
    path(
        "reports/regulator/<int:year>/<int:month>/",
        api.PackageEndpoint.as_view(),
        name="api-regulator-package",
    ),
    path("performance/", api.PerformanceEndpoint.as_view(), name="api-settlement-performance"),
]

urlpatterns = [
    path("reports/", pages.reports_page, name="settlement-reports"),
    path("reports/regulator/<int:year>/<int:month>/", pages.package_page, name="regulator-package"),
    path("performance/", pages.performance_page, name="settlement-performance"),
    path("api/v1/", include(api_routes)),
]
