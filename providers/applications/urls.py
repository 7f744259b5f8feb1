from django.urls import include, path

from providers.applications import api, draft_pages, pages

_pages = [
    path("", pages.detail, name="application"),
    path("versions/<int:number>/", pages.version, name="application-version"),
    path("roles/", draft_pages.roles, name="application-roles"),
    path("company/", draft_pages.company, name="application-company"),
    path("signer/", draft_pages.signer, name="application-signer"),
    path("stations/", draft_pages.stations, name="application-stations"),
    path("stations/<uuid:station_id>/", draft_pages.station, name="application-station"),
    path("stations/<uuid:station_id>/remove/", draft_pages.remove_station, name="application-station-remove"),
    path("units/", draft_pages.units, name="application-units"),
    path("new-unit/", draft_pages.unit, name="application-unit-add"),
    path("units/<slug:code>/", draft_pages.unit, name="application-unit"),
    path("units/<slug:code>/remove/", draft_pages.remove_unit, name="application-unit-remove"),
    path("documents/", draft_pages.documents, name="application-documents"),
    path(
        "documents/<uuid:document_id>/remove/",
        draft_pages.remove_document,
        name="application-document-remove",
    ),
    path("papers/<slug:kind>.pdf", draft_pages.paper, name="application-paper"),
    path("submit/", pages.submit, name="application-submit"),
    path("withdraw/", pages.withdraw, name="application-withdraw"),
    path("return/", pages.return_with_remarks, name="application-return"),
    path("confirm/", pages.confirm_complete, name="application-confirm"),
    path("approve/", pages.approve, name="application-approve"),
]

_api = [
    path("", api.ApplicationEndpoint.as_view(), name="api-application"),
    path("versions/", api.VersionsEndpoint.as_view(), name="api-application-versions"),
    path("roles/", api.RolesEndpoint.as_view(), name="api-application-roles"),
    path("company/", api.CompanyEndpoint.as_view(), name="api-application-company"),
    path("signer/", api.SignerEndpoint.as_view(), name="api-application-signer"),
    path("stations/", api.StationsEndpoint.as_view(), name="api-application-stations"),
    path("stations/<uuid:station_id>/", api.StationEndpoint.as_view(), name="api-application-station"),
    path("units/", api.UnitsEndpoint.as_view(), name="api-application-units"),
    path("units/<slug:code>/", api.UnitEndpoint.as_view(), name="api-application-unit"),
    path("documents/", api.DocumentsEndpoint.as_view(), name="api-application-documents"),
    path("documents/<uuid:document_id>/", api.DocumentEndpoint.as_view(), name="api-application-document"),
    path("papers/<slug:kind>.pdf", api.PaperEndpoint.as_view(), name="api-application-paper"),
    path("submit/", api.SubmitEndpoint.as_view(), name="api-application-submit"),
    path("withdraw/", api.WithdrawEndpoint.as_view(), name="api-application-withdraw"),
    path("return/", api.ReturnEndpoint.as_view(), name="api-application-return"),
    path("confirm/", api.ConfirmEndpoint.as_view(), name="api-application-confirm"),
    path("approve/", api.ApproveEndpoint.as_view(), name="api-application-approve"),
]

urlpatterns = [
    path("applications/", pages.application_list, name="application-list"),
    path("applications/start/", pages.start, name="application-start"),
    path("applications/<uuid:id>/", include(_pages)),
    path("api/v1/applications/", api.ApplicationsEndpoint.as_view(), name="api-applications"),
    path("api/v1/applications/<uuid:id>/", include(_api)),
]
