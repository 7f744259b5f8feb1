from django.urls import path

from providers.register import api, pages
from providers.register.models import Standing

urlpatterns = [
    path("register/", pages.register, name="register"),
    path("company/", pages.company, name="company"),
    path("providers/", pages.provider_list, name="provider-list"),
    path("providers/<uuid:id>/", pages.provider, name="provider"),
    path(
        "providers/<uuid:id>/suspend/", pages.standing, {"standing": Standing.SUSPENDED}, "provider-suspend"
    ),
    path(
        "providers/<uuid:id>/reinstate/",
        pages.standing,
        {"standing": Standing.REGISTERED},
        "provider-reinstate",
    ),
    path("providers/<uuid:id>/remove/", pages.standing, {"standing": Standing.REMOVED}, "provider-remove"),
    path("providers/<uuid:id>/extract/", pages.extract, name="provider-extract"),
    path("api/v1/register/", api.RegisterEndpoint.as_view(), name="api-register"),
    path(
        "api/v1/register.csv", api.RegisterDownloadEndpoint.as_view(extension="csv"), name="api-register-csv"
    ),
    path(
        "api/v1/register.xlsx",
        api.RegisterDownloadEndpoint.as_view(extension="xlsx"),
        name="api-register-xlsx",
    ),
    path("api/v1/providers/", api.ProvidersEndpoint.as_view(), name="api-providers"),
    path("api/v1/providers/<uuid:id>/", api.ProviderEndpoint.as_view(), name="api-provider"),
    path(
        "api/v1/providers/<uuid:id>/declarations/",
        api.DeclarationsEndpoint.as_view(),
        name="api-declarations",
    ),
    path("api/v1/providers/<uuid:id>/standing/", api.StandingEndpoint.as_view(), name="api-standing"),
    path("api/v1/providers/<uuid:id>/extracts/", api.ExtractsEndpoint.as_view(), name="api-extracts"),
]
