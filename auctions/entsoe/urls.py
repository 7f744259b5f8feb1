from django.urls import path

from auctions.entsoe import api, pages

urlpatterns = [
    path("auctions/<uuid:id>/entsoe/awards.xml", pages.awards, name="entsoe-awards"),
    path("api/v1/auctions/<uuid:id>/entsoe/bids/", api.Bids.as_view(), name="api-entsoe-bids"),
    path("api/v1/auctions/<uuid:id>/entsoe/awards.xml", api.Awards.as_view(), name="api-entsoe-awards"),
]
