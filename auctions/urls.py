from django.urls import include, path

from auctions.details import api as details_api
from auctions.details import need_pages, officer_pages
from auctions.pages import announcements
from auctions.pages import results as results_pages
from auctions.pages.feed import AuctionFeed
from auctions.pages.series import series_page
from auctions.record import api as record_api
from auctions.record import pages as record_pages
from auctions.results import api as results_api
from core.web import converters  # noqa: F401

auction_pages = [
    path("results/", results_pages.results, name="results"),
    path("", announcements.announcement, name="auction"),
    path("edit/", officer_pages.edit, name="auction-edit"),
    path("need/", need_pages.edit_need, name="auction-need"),
    path("need.xlsx", announcements.need_file, name="need-xlsx"),
    path("publish/", officer_pages.publish, name="auction-publish"),
    path("repeat/", officer_pages.repeat, name="auction-repeat"),
    path("cancel/", officer_pages.cancel, name="auction-cancel"),
    path("discard/", officer_pages.discard, name="auction-discard"),
    path("coal-finding/", officer_pages.admit_coal_unit, name="auction-coal-finding"),
    path("opened-offers/", record_pages.opened_offers, name="opened-offers"),
    path("opened-offers/<slug:code>/", record_pages.opened_offer, name="opened-offer"),
    path("verify/", record_pages.verify_auction, name="auction-verify"),
    path("results/publish/", results_pages.publish, name="results-publish"),
    path("results/own/", results_pages.own_results, name="results-own"),
    path("results/<isodate:day>/<int:hour>/", results_pages.hour_page, name="results-hour"),
    path("results.csv", results_pages.csv_download, name="results-csv"),
    path("results.xlsx", results_pages.workbook_download, name="results-xlsx"),
]

auction_api = [
    path("", details_api.AuctionDetail.as_view(), name="api-auction"),
    path("publish/", details_api.Publish.as_view(), name="api-auction-publish"),
    path("amend/", details_api.Amend.as_view(), name="api-auction-amend"),
    path("repeat/", details_api.Repeat.as_view(), name="api-auction-repeat"),
    path("cancel/", details_api.Cancel.as_view(), name="api-auction-cancel"),
    path("versions/", details_api.Versions.as_view(), name="api-auction-versions"),
    path("need.xlsx", details_api.NeedXlsx.as_view(), name="api-need-xlsx"),
    path("coal-findings/", details_api.CoalFindings.as_view(), name="api-coal-findings"),
    path("closing/", record_api.ClosingList.as_view(), name="api-closing"),
    path("opened-offers/", record_api.OpenedOffers.as_view(), name="api-opened-offers"),
    path("record/", record_api.Record.as_view(), name="api-record"),
    path("verification/", record_api.Verification.as_view(), name="api-auction-verification"),
    path("results/", results_api.Results.as_view(), name="api-results"),
    path("results/publish/", results_api.PublishResults.as_view(), name="api-results-publish"),
    path("results/own/", results_api.OwnAwards.as_view(), name="api-results-own"),
    path("results/<isodate:day>/<int:hour>/", results_api.HourSteps.as_view(), name="api-results-hour"),
    path("results.csv", results_api.ResultsCsv.as_view(), name="api-results-csv"),
    path("results.xlsx", results_api.ResultsXlsx.as_view(), name="api-results-xlsx"),
]

urlpatterns = [
    path("auctions/<uuid:id>/", include(auction_pages)),
    path("", include("auctions.offers.urls")),
    path("", include("auctions.entsoe.urls")),
    path("auctions/", announcements.auction_list, name="auction-list"),
    path("auctions/new/", officer_pages.draft, name="auction-new"),
    path("auctions/feed.atom", AuctionFeed(), name="auction-feed"),
    path("verify/", record_pages.verify_page, name="verify"),
    path("verify/<uuid:id>/", record_pages.report_page, name="verify-report"),
    path("", include("auctions.overview.urls")),
    path("api/v1/verify/", record_api.Verify.as_view(), name="api-verify"),
    path("api/v1/verify/<uuid:id>/", record_api.VerifyReport.as_view(), name="api-verify-report"),
    path("api/v1/auctions/", details_api.AuctionList.as_view(), name="api-auction-list"),
    path("api/v1/auctions/<uuid:id>/", include(auction_api)),
    path("api/v1/need/read/", details_api.ReadNeed.as_view(), name="api-need-read"),
    path("api/v1/need/copy/", details_api.CopyNeed.as_view(), name="api-need-copy"),
    path("api/v1/keys/", record_api.Keys.as_view(), name="api-keys"),
    path("", include("auctions.schedule.urls")),
    path("", include("auctions.appeals.urls")),
    path("", include("auctions.revisions.urls")),
    path("series/<uuid:id>/", series_page, name="series"),
    path("", include("auctions.series.urls")),
    path("", include("auctions.standing.urls")),
    path("", include("auctions.shortfall.urls")),
    path("", include("auctions.paper.urls")),
    path("", include("auctions.documents.urls")),
]
