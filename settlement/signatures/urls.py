from django.urls import include, path

from settlement.signatures import api, pages

api_routes = [
    path(
        "settlements/<uuid:id>/signatures/",
        api.SignaturesEndpoint.as_view(),
        name="api-settlement-signatures",
    ),
    path("signatures/<uuid:id>/check/", api.OutsideCheckEndpoint.as_view(), name="api-signature-check"),
    path("authorities/", api.AuthoritiesEndpoint.as_view(), name="api-settlement-authorities"),
    path("authorities/<uuid:id>/", api.AuthorityEndpoint.as_view(), name="api-authority"),
]

urlpatterns = [
    path("signatures/<uuid:id>/check/", pages.check_page, name="signature-check"),
    path("authorities/", pages.authorities_page, name="settlement-authorities"),
    path("authorities/new/", pages.trust_page, name="authority-trust"),
    path("authorities/<uuid:id>/remove/", pages.distrust_page, name="authority-remove"),
    path("api/v1/", include(api_routes)),
]
