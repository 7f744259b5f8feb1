from django.urls import path

from providers.publications import api, pages

urlpatterns = [
    path("register/documents/new/", pages.publish, name="publication-add"),
    path("register/documents/<uuid:id>/withdraw/", pages.withdraw, name="publication-withdraw"),
    path("api/v1/register/documents/", api.PublicationsEndpoint.as_view(), name="api-publications"),
    path(
        "api/v1/register/documents/<uuid:id>/withdraw/",
        api.WithdrawEndpoint.as_view(),
        name="api-publication-withdraw",
    ),
]
