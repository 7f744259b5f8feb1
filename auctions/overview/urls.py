from django.urls import path

from auctions.overview import api, pages

urlpatterns = [
    path("market/", pages.overview_page, name="market-overview"),
    path("market/competition/", pages.competition_page, name="market-competition"),
    path("market/providers/<uuid:id>/", pages.provider_page, name="market-provider"),
    path("market/screens/same-prices/", pages.same_prices_page, name="market-same-prices"),
    path("market/screens/held-back/", pages.held_back_page, name="market-held-back"),
    path("api/v1/market/", api.Overview.as_view(), name="api-market"),
    path("api/v1/market.csv", api.OverviewCsv.as_view(), name="api-market-csv"),
    path("api/v1/market.xlsx", api.OverviewXlsx.as_view(), name="api-market-xlsx"),
    path("api/v1/market/history/", api.History.as_view(), name="api-market-history"),
    path("api/v1/market/hours.csv", api.HoursCsv.as_view(), name="api-market-hours-csv"),
    path("api/v1/market/hours.xlsx", api.HoursXlsx.as_view(), name="api-market-hours-xlsx"),
    path("api/v1/market/competition/", api.Competition.as_view(), name="api-market-competition"),
    path("api/v1/market/providers/", api.Providers.as_view(), name="api-market-providers"),
    path("api/v1/market/providers/<uuid:id>/", api.ProviderHistory.as_view(), name="api-market-provider"),
    path(
        "api/v1/market/providers/<uuid:id>/auctions/",
        api.ProviderAuctions.as_view(),
        name="api-market-provider-auctions",
    ),
    path("api/v1/market/screens/same-prices/", api.SamePrices.as_view(), name="api-market-same-prices"),
    path("api/v1/market/screens/held-back/", api.HeldBack.as_view(), name="api-market-held-back"),
]
