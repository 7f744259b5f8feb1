from django.urls import path

from providers.admission import api, pages

urlpatterns = [
    path("cross-sections/", pages.cross_section_list, name="cross-section-list"),
    path("cross-sections/new/", pages.cross_section, name="cross-section-add"),
    path("cross-sections/<uuid:id>/", pages.cross_section, name="cross-section"),
    path("cross-sections/<uuid:id>/delete/", pages.delete_cross_section, name="cross-section-delete"),
    path("company/pause/", pages.start_pause, name="pause-start"),
    path("company/pause/end/", pages.end_pause, name="pause-end"),
    path("company/gas-contracts/new/", pages.add_gas_contract, name="gas-contract-add"),
    path("company/gas-contracts/<uuid:id>/remove/", pages.remove_gas_contract, name="gas-contract-remove"),
    path("api/v1/cross-sections/", api.CrossSectionsEndpoint.as_view(), name="api-cross-sections"),
    path("api/v1/cross-sections/<uuid:id>/", api.CrossSectionEndpoint.as_view(), name="api-cross-section"),
    path("api/v1/providers/<uuid:id>/pauses/", api.PausesEndpoint.as_view(), name="api-pauses"),
    path("api/v1/providers/<uuid:id>/pauses/end/", api.EndPauseEndpoint.as_view(), name="api-pause-end"),
    path("api/v1/gas-contracts/", api.GasContractsEndpoint.as_view(), name="api-gas-contracts"),
    path("api/v1/gas-contracts/<uuid:id>/", api.GasContractEndpoint.as_view(), name="api-gas-contract"),
]
