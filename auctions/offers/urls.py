from django.urls import include, path

from auctions.offers import api
from auctions.offers.entry import api as entry_api
from auctions.offers.entry import draft_api, editor_pages, pages

# A unit's code can be any word, so nothing else stands at the level of one.
auction_pages = [
    path("offers/", pages.offer_list, name="offer-list"),
    path("offers/<slug:code>/", pages.offer_in_force, name="offer"),
    path("offers/<slug:code>/withdraw/", pages.withdraw, name="offer-withdraw"),
    path("offer-form/", editor_pages.edit_offers, name="offer-edit"),
    # A draft's address doesn't begin with "offer", so that saving one takes no thread that is kept for offers.
    path("draft-offer/", editor_pages.save_draft, name="offer-draft"),
    path("offer-template.xlsx", pages.template, name="offer-template"),
    path("receipts/<slug:code>/<int:serial>.json", pages.receipt_json, name="receipt-json"),
    path("receipts/<slug:code>/<int:serial>.pdf", pages.receipt_pdf, name="receipt-pdf"),
]

auction_api = [
    path("offers/<slug:code>/", api.UnitOffer.as_view(), name="api-offer"),
    path("offers/", entry_api.SendOffers.as_view(), name="api-offers"),
    path("offer-preview/", entry_api.PreviewOffers.as_view(), name="api-offer-preview"),
    path("offer-table/", entry_api.SendTable.as_view(), name="api-offer-table"),
    path("offer-table/preview/", entry_api.PreviewTable.as_view(), name="api-offer-table-preview"),
    path("offer-template.xlsx", entry_api.Template.as_view(), name="api-offer-template"),
    path("offer-copy/", entry_api.CopiedOffer.as_view(), name="api-offer-copy"),
    path("offer-context/", draft_api.OfferContext.as_view(), name="api-offer-context"),
    path("draft-offer/", draft_api.OwnDraft.as_view(), name="api-offer-draft"),
    path("units/", entry_api.Units.as_view(), name="api-auction-units"),
    path("receipts/", entry_api.Receipts.as_view(), name="api-receipts"),
    path("receipts/<slug:code>/<int:serial>.json", entry_api.ReceiptJson.as_view(), name="api-receipt"),
    path("receipts/<slug:code>/<int:serial>.pdf", entry_api.ReceiptPdf.as_view(), name="api-receipt-pdf"),
]

urlpatterns = [
    path("auctions/<uuid:id>/", include(auction_pages)),
    path("api/v1/auctions/<uuid:id>/", include(auction_api)),
]
