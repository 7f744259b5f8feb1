from django.urls import include, path

urlpatterns = [
    path("", include("settlement.decades.urls")),
    path("", include("settlement.metering.urls")),
    path("", include("settlement.fuel.urls")),
    path("", include("settlement.prices.urls")),
    path("", include("settlement.signatures.urls")),
    path("", include("settlement.acts.urls")),
    path("", include("settlement.payments.urls")),
    path("", include("settlement.reports.urls")),
]
