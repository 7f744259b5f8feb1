from django.urls import path

from auctions.series import api, pages

urlpatterns = [
    path("series/", pages.series_list, name="series-list"),
    path("series/new/", pages.start, name="series-new"),
    path("series/<uuid:id>/edit/", pages.change, name="series-edit"),
    path("series/<uuid:id>/pause/", pages.pause, name="series-pause"),
    path("series/<uuid:id>/resume/", pages.resume, name="series-resume"),
    path("series/<uuid:id>/end/", pages.end, name="series-end"),
    path("api/v1/series/", api.SeriesList.as_view(), name="api-series-list"),
    path("api/v1/series/<uuid:id>/", api.SeriesDetail.as_view(), name="api-series"),
    path("api/v1/series/<uuid:id>/auctions/", api.SeriesAuctions.as_view(), name="api-series-auctions"),
    path("api/v1/series/<uuid:id>/pause/", api.Pause.as_view(), name="api-series-pause"),
    path("api/v1/series/<uuid:id>/resume/", api.Resume.as_view(), name="api-series-resume"),
    path("api/v1/series/<uuid:id>/end/", api.End.as_view(), name="api-series-end"),
]
