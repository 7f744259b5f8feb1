from django.urls import path

from balancing.bank import api, pages

api_routes = [
    path("statements/", api.StatementsEndpoint.as_view(), name="api-balancing-statements"),
    path("statements/unmatched/", api.UnmatchedEndpoint.as_view(), name="api-balancing-unmatched"),
    path("transfers/<uuid:id>/entry/", api.AssignEndpoint.as_view(), name="api-balancing-assign"),
]

page_routes = [
    path("statements/", pages.list_page, name="balancing-statements"),
    path("statements/new/", pages.new_page, name="balancing-statements-new"),
    path("transfers/<uuid:id>/entry/", pages.assign_page, name="balancing-assign"),
]
