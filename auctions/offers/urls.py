from django.urls import include, path

from auctions.offers import api
from auctions.offers.entry import editor_pages, pages

# A unit's code can be any word, so nothing else stands at the level of one.
auction_pages = [
    path("offers/", pages.offer_list, name="offer-list"),
    path("offers/<slug:code>/", pages.offer_in_force, name="offer"),
    path("offers/<slug:code>/withdraw/", pages.withdraw, name="offer-withdraw"),
    path("offer-form/", editor_pages.edit_offers, name="offer-edit"),
    path("offer-template.xlsx", pages.template, name="offer-template"),
    path("receipts/<slug:code>/<int:serial>.json", pages.receipt_json, name="receipt-json"),
    path("receipts/<slug:code>/<int:serial>.pdf", pages.receipt_pdf, name="receipt-pdf"),
]

auction_api = [
    path("offers/<slug:code>/", api.UnitOffer.as_view(), name="api-offer"),
]

urlpatterns = [
    path("auctions/<uuid:id>/", include(auction_pages)),
    path("api/v1/auctions/<uuid:id>/", include(auction_api)),
]
