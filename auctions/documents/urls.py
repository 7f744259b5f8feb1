from django.urls import path

from auctions.documents import api, pages

urlpatterns = [
    path("auctions/<uuid:id>/announcement.pdf", pages.announcement, name="announcement-pdf"),
    path("auctions/<uuid:id>/opening.pdf", pages.opening_protocol, name="opening-pdf"),
    path("auctions/<uuid:id>/results.pdf", pages.results_protocol, name="results-pdf"),
    path("appeals/<uuid:id>/answer.pdf", pages.appeal_answer, name="appeal-pdf"),
    path(
        "api/v1/auctions/<uuid:id>/announcement.pdf",
        api.AnnouncementPdf.as_view(),
        name="api-announcement-pdf",
    ),
    path("api/v1/auctions/<uuid:id>/opening.pdf", api.OpeningPdf.as_view(), name="api-opening-pdf"),
    path("api/v1/auctions/<uuid:id>/results.pdf", api.ResultsPdf.as_view(), name="api-results-pdf"),
    path("api/v1/appeals/<uuid:id>/answer.pdf", api.AnswerPdf.as_view(), name="api-appeal-pdf"),
]
