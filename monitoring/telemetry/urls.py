from django.urls import path

from monitoring.telemetry import api, pages

api_routes = [
    path("units/<uuid:id>/telemetry/", api.TelemetryEndpoint.as_view(), name="api-monitoring-telemetry"),
    path("units/<uuid:id>/tokens/", api.TokensEndpoint.as_view(), name="api-monitoring-tokens"),
    path("frequency/", api.FrequencyEndpoint.as_view(), name="api-monitoring-frequency"),
    path("frequency/tokens/", api.FrequencyTokensEndpoint.as_view(), name="api-monitoring-frequency-tokens"),
    path("deliveries/<uuid:id>/", api.DeliveryEndpoint.as_view(), name="api-monitoring-delivery"),
    path("tokens/<uuid:id>/", api.TokenEndpoint.as_view(), name="api-monitoring-token"),
]
page_routes = [
    path("units/<uuid:id>/upload/", pages.upload_page, name="monitoring-upload"),
    path("units/<uuid:id>/tokens/", pages.token_page, name="monitoring-token-new"),
    path("frequency/upload/", pages.upload_page, name="monitoring-frequency-upload"),
    path("frequency/tokens/", pages.token_page, name="monitoring-frequency-token-new"),
    path("deliveries/<uuid:id>/", pages.delivery_page, name="monitoring-delivery"),
    path("tokens/<uuid:id>/revoke/", pages.revoke_page, name="monitoring-token-revoke"),
]
