from django.urls import include, path

from settlement.metering import api, pages

api_routes = [
    path("settlements/<uuid:id>/metering/", api.MeteringEndpoint.as_view(), name="api-metering"),
    path(
        "settlements/<uuid:id>/metering/preview/",
        api.MeteringPreviewEndpoint.as_view(),
        name="api-metering-preview",
    ),
    path(
        "settlements/<uuid:id>/metering/template.xlsx",
        api.MeteringTemplateEndpoint.as_view(),
        name="api-metering-template",
    ),
    path(
        "settlements/<uuid:id>/metering/<int:number>/sign/",
        api.MeteringSignatureEndpoint.as_view(),
        name="api-metering-sign",
    ),
    path(
        "settlements/<uuid:id>/stations/<uuid:station_id>/template.xlsx",
        api.MeteringTemplateEndpoint.as_view(),
        name="api-station-metering-template",
    ),
]

urlpatterns = [
    path("settlements/<uuid:id>/metering/", pages.metering_page, name="metering"),
    path("settlements/<uuid:id>/metering/template.xlsx", pages.template_page, name="metering-template"),
    path("settlements/<uuid:id>/metering/<int:number>/sign/", pages.sign_page, name="metering-sign"),
    path(
        "settlements/<uuid:id>/stations/<uuid:station_id>/metering/",
        pages.metering_page,
        name="station-metering",
    ),
    path(
        "settlements/<uuid:id>/stations/<uuid:station_id>/template.xlsx",
        pages.template_page,
        name="station-metering-template",
    ),
    path("api/v1/", include(api_routes)),
]
