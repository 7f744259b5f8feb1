from django.urls import include, path

urlpatterns = [
    path("", include("settlement.overview.urls")),
    path("", include("settlement.metering.urls")),
    path("", include("settlement.fuel.urls")),
    path("", include("settlement.cost_price.urls")),
    path("", include("settlement.reports.urls")),
]
