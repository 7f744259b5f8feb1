from django.urls import include, path

urlpatterns = [
    path("", include("billing.prices.urls")),
    path("", include("billing.acts.urls")),
    path("", include("billing.signing.urls")),
    path("", include("billing.invoices.urls")),
    path("", include("billing.payments.urls")),
    path("", include("billing.orders.urls")),
    path("", include("billing.bank.urls")),
    path("", include("billing.balances.urls")),
    path("", include("billing.setoffs.urls")),
    path("", include("billing.journal.urls")),
    path("", include("billing.desk.urls")),
    path("", include("billing.overview.urls")),
]
