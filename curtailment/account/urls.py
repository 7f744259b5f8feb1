from django.urls import path

from curtailment.account import api, pages

api_routes = [
    path("account/", api.AccountEndpoint.as_view(), name="api-curtailment-account"),
    path("account/fundings/", api.FundingEndpoint.as_view(), name="api-curtailment-funding"),
]

page_routes = [
    path("account/", pages.account_page, name="curtailment-account"),
    path("account/fundings/", pages.funding_page, name="curtailment-funding"),
]
