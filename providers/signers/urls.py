from django.urls import include, path

from providers.signers import api, pages

api_routes = [
    path("providers/<uuid:id>/signers/", api.ProviderSignersEndpoint.as_view(), name="api-provider-signers"),
    path("signers/", api.SignersEndpoint.as_view(), name="api-signers"),
    path("signers/<uuid:id>/end/", api.EndOfAuthorityEndpoint.as_view(), name="api-signer-end"),
]

urlpatterns = [
    path("providers/<uuid:id>/signers/", pages.signers_page, name="signer-list"),
    path("settings/signers/", pages.operator_signers_page, name="operator-signers"),
    path("signers/new/", pages.register_page, name="signer-register"),
    path("signers/<uuid:id>/end/", pages.end_page, name="signer-end"),
    path("api/v1/", include(api_routes)),
]
