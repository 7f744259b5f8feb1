from django.urls import path

from curtailment.overview import api, pages

api_routes = [
    path("summary/", api.SummaryEndpoint.as_view(), name="api-curtailment-summary"),
    path("commands/<uuid:id>/", api.CommandEndpoint.as_view(), name="api-green-command"),
    path("months/", api.MonthsEndpoint.as_view(), name="api-green-month-list"),
    path("months/<uuid:id>/", api.MonthEndpoint.as_view(), name="api-green-month"),
]

page_routes = [
    path("", pages.summary_page, name="curtailment-summary"),
    path("commands/", pages.commands_page, name="green-command-list"),
    path("commands/<uuid:id>/", pages.command_page, name="green-command"),
    path("months/", pages.months_page, name="green-month-list"),
    path("months/<uuid:id>/", pages.month_page, name="green-month"),
]
