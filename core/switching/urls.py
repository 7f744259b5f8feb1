from django.urls import path

from core.switching import api, pages

urlpatterns = [
    path("settings/systems/", pages.systems, name="systems"),
    path("settings/systems/<slug:system>/on/", pages.switch, {"is_on": True}, "system-on"),
    path("settings/systems/<slug:system>/off/", pages.switch, {"is_on": False}, "system-off"),
    path("api/v1/systems/", api.SystemsEndpoint.as_view(), name="api-systems"),
    path("api/v1/systems/<slug:system>/", api.SystemEndpoint.as_view(), name="api-system"),
]
