from django.urls import path

from curtailment.units import api, pages

api_routes = [
    path("units/", api.UnitsEndpoint.as_view(), name="api-green-unit-list"),
    path("units/import/", api.ImportEndpoint.as_view(), name="api-green-unit-import"),
    path("tariffs/import/", api.TariffImportEndpoint.as_view(), name="api-green-tariff-import"),
    path("units/<uuid:id>/", api.UnitEndpoint.as_view(), name="api-green-unit"),
    path("units/<uuid:id>/ratings/", api.RatingsEndpoint.as_view(), name="api-green-unit-rate"),
    path("units/<uuid:id>/tariffs/", api.TariffsEndpoint.as_view(), name="api-green-unit-tariff"),
]

page_routes = [
    path("units/", pages.list_page, name="green-unit-list"),
    path("units/new/", pages.new_page, name="green-unit-new"),
    path("units/<uuid:id>/", pages.unit_page, name="green-unit"),
    path("units/import/", pages.import_page, name="green-unit-import"),
    path("units/tariffs/", pages.tariff_import_page, name="green-tariff-import"),
    path("units/<uuid:id>/change/", pages.amendment_page, name="green-unit-change"),
    path("units/<uuid:id>/ratings/", pages.rating_page, name="green-unit-rate"),
    path("units/<uuid:id>/tariffs/", pages.tariff_page, name="green-unit-tariff"),
]
