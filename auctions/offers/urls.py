from django.urls import path

from auctions.offers import api

urlpatterns = [
    path("api/v1/auctions/<uuid:id>/offers/<slug:code>/", api.UnitOffer.as_view(), name="api-offer"),
]
