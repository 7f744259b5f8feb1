from django.urls import include, path

from auctions.standing import api, pages

standing_pages = [
    path("", pages.standing_offer, name="standing-offer"),
    path("edit/", pages.edit, name="standing-edit"),
    path("end/", pages.end, name="standing-end"),
]

standing_api = [
    path("", api.StandingOffers.as_view(), name="api-standing-offers"),
    path("<slug:code>/", api.StandingOffer.as_view(), name="api-standing-offer"),
]

urlpatterns = [
    path("series/<uuid:id>/standing-offers/<slug:code>/", include(standing_pages)),
    path("api/v1/series/<uuid:id>/standing-offers/", include(standing_api)),
]
