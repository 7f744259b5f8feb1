from django.urls import include, path

from settlement.overview import api, breakdown, pages

api_routes = [
    path("settlements/", api.SettlementsEndpoint.as_view(), name="api-settlement-list"),
    path("settlements/<uuid:id>/", api.SettlementEndpoint.as_view(), name="api-settlement"),
    path(
        "settlements/<uuid:id>/checklist/", api.ChecklistEndpoint.as_view(), name="api-settlement-checklist"
    ),
    path(
        "settlements/<uuid:id>/statement/", api.StatementEndpoint.as_view(), name="api-settlement-statement"
    ),
    path(
        "settlements/<uuid:id>/calculation/",
        api.CalculationEndpoint.as_view(),
        name="api-settlement-calculation",
    ),
    path(
        "settlements/<uuid:id>/calculation.xlsx",
        api.CalculationWorkbookEndpoint.as_view(),
        name="api-settlement-workbook",
    ),
    path("acts/<uuid:id>/calculation/", api.ActCalculationEndpoint.as_view(), name="api-act-calculation"),
    path("settlements/<uuid:id>/chase/", api.ChaseEndpoint.as_view(), name="api-settlement-chase"),
    path("settlements/<uuid:id>/reopen/", api.ReopenEndpoint.as_view(), name="api-settlement-reopen"),
    path("settlements/<uuid:id>/keep/", api.KeepEndpoint.as_view(), name="api-settlement-keep"),
]

urlpatterns = [
    path("settlements/", pages.settlement_list, name="settlement-list"),
    path("settlements/<uuid:id>/", pages.overview, name="settlement"),
    path("settlements/<uuid:id>/inputs/", pages.inputs_page, name="settlement-inputs"),
    path("settlements/<uuid:id>/calculation/", breakdown.calculation_page, name="settlement-calculation"),
    path(
        "settlements/<uuid:id>/calculation.xlsx", breakdown.calculation_workbook, name="settlement-workbook"
    ),
    path("settlements/<uuid:id>/chase/", pages.chase_page, name="settlement-chase"),
    path("settlements/<uuid:id>/reopen/", pages.reopen_page, name="settlement-reopen"),
    path("settlements/<uuid:id>/keep/", pages.keep_page, name="settlement-keep"),
    path("acts/<uuid:id>/calculation/", breakdown.act_calculation_page, name="act-calculation"),
    path("api/v1/", include(api_routes)),
]
