from django.urls import include, path

from auctions.appeals import api, pages
from auctions.appeals.models import Stage

appeal_pages = [
    path("", pages.appeal_page, name="appeal"),
    path("answer/", pages.answer, name="appeal-answer"),
    path("uphold/", pages.uphold, name="appeal-uphold"),
    path("close/", pages.end, {"ending": Stage.CLOSED}, name="appeal-close"),
    path("dispute/", pages.end, {"ending": Stage.DISPUTED}, name="appeal-dispute"),
]

appeal_api = [
    path("", api.AppealDetail.as_view(), name="api-appeal"),
    path("steps/", api.Steps.as_view(), name="api-appeal-steps"),
    path("answer/", api.Answer.as_view(), name="api-appeal-answer"),
    path("preview/", api.PreviewCorrection.as_view(), name="api-appeal-preview"),
    path("uphold/", api.Uphold.as_view(), name="api-appeal-uphold"),
    path("close/", api.Close.as_view(), name="api-appeal-close"),
    path("dispute/", api.Dispute.as_view(), name="api-appeal-dispute"),
]

urlpatterns = [
    path("appeals/", pages.appeal_list, name="appeal-list"),
    path("appeals/<uuid:id>/", include(appeal_pages)),
    path("auctions/<uuid:id>/appeals/", pages.auction_appeals, name="auction-appeals"),
    path("auctions/<uuid:id>/appeals/new/", pages.new_appeal, name="appeal-new"),
    path("auctions/<uuid:id>/appeals/record/", pages.record_appeal, name="appeal-record"),
    path("api/v1/auctions/<uuid:id>/appeals/record/", api.RecordAppeal.as_view(), name="api-appeal-record"),
    path("auctions/<uuid:id>/results/changes/<int:version>/", pages.changes, name="results-changes"),
    path("api/v1/appeals/", api.AppealList.as_view(), name="api-appeal-list"),
    path("api/v1/appeals/<uuid:id>/", include(appeal_api)),
    path("api/v1/auctions/<uuid:id>/appeals/", api.AuctionAppeals.as_view(), name="api-auction-appeals"),
    path(
        "api/v1/auctions/<uuid:id>/results/changes/<int:version>/",
        api.PublishedChange.as_view(),
        name="api-results-changes",
    ),
]
