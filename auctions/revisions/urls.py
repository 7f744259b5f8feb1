from django.urls import include, path

from auctions.revisions import api, pages

api_routes = [
    path("auctions/<uuid:id>/revisions/", api.AuctionRevisions.as_view(), name="api-auction-revisions"),
    path("auctions/<uuid:id>/revisions/preview/", api.PreviewRevision.as_view(), name="api-revision-preview"),
    path("revisions/<uuid:id>/confirm/", api.ConfirmRevision.as_view(), name="api-revision-confirm"),
    path("revisions/<uuid:id>/decline/", api.DeclineRevision.as_view(), name="api-revision-decline"),
]

urlpatterns = [
    path("auctions/<uuid:id>/revisions/new/", pages.propose, name="revision-new"),
    path("revisions/<uuid:id>/", pages.revision_page, name="revision"),
    path("revisions/<uuid:id>/confirm/", pages.confirm, name="revision-confirm"),
    path("revisions/<uuid:id>/decline/", pages.decline, name="revision-decline"),
    path("api/v1/", include(api_routes)),
]
