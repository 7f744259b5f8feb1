from django.urls import path

from core.installation import api, health, pages

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("readyz", health.readyz, name="readyz"),
    path("settings/", pages.show_profile, name="operator-settings"),
    path("settings/details/", pages.edit_profile, name="operator-settings-edit"),
    path("api/v1/operator/", api.ProfileEndpoint.as_view(), name="api-operator"),
    path("api/v1/time/", api.TimeEndpoint.as_view(), name="api-time"),
]
