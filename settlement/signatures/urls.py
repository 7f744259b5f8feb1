from django.urls import include, path

from settlement.signatures import api, pages

api_routes = [
    path(
        "settlements/<uuid:id>/signatures/",
        api.SignaturesEndpoint.as_view(),
        name="api-settlement-signatures",
    ),
    path("signatures/<uuid:id>/check/", api.OutsideCheckEndpoint.as_view(), name="api-signature-check"),
    path("signatures/<uuid:id>/recheck/", api.RecheckEndpoint.as_view(), name="api-signature-recheck"),
]

urlpatterns = [
    path("signatures/<uuid:id>/check/", pages.check_page, name="signature-check"),
    path("signatures/<uuid:id>/recheck/", pages.recheck_page, name="signature-recheck"),
    path("api/v1/", include(api_routes)),
]
