from django.urls import path

from balancing.overview import api, board, pages

api_routes = [
    path("parties/", api.PartiesEndpoint.as_view(), name="api-balancing-party-list"),
    path("parties/<uuid:id>/", api.PartyEndpoint.as_view(), name="api-balancing-party"),
    path("parties/<uuid:id>/entries/", api.EntriesEndpoint.as_view(), name="api-balancing-entries"),
    path("parties/<uuid:id>/group/", api.GroupEndpoint.as_view(), name="api-balancing-group"),
    path("periods/", api.PeriodsEndpoint.as_view(), name="api-balancing-round-list"),
    path("periods/<uuid:id>/missing/", api.MissingEndpoint.as_view(), name="api-balancing-missing"),
    path("progress/", api.ProgressEndpoint.as_view(), name="api-balancing-progress"),
    path("prices/", api.PricesEndpoint.as_view(), name="api-balancing-prices"),
]

page_routes = [
    path("", board.board_page, name="balancing-board"),
    path("periods/<uuid:id>/", board.round_page, name="balancing-round"),
    path("prices/", board.prices_page, name="balancing-prices"),
    path("parties/", pages.list_page, name="balancing-party-list"),
    path("parties/<uuid:id>/", pages.party_page, name="balancing-party"),
    path("parties/<uuid:id>/group/", pages.group_page, name="balancing-group"),
    path("reports/<uuid:id>/", pages.report_page, name="balancing-report"),
]
