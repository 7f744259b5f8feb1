from django.urls import path

from auctions.documents import views
from core.accounts.roles import ANYONE, Permission
from core.web.access import page

public, for_parties = page(ANYONE), page(Permission.SEE_CASES)

urlpatterns = [
    path("auctions/<uuid:id>/announcement.pdf", public(views.announcement), name="announcement-pdf"),
    path("auctions/<uuid:id>/opening.pdf", public(views.opening_protocol), name="opening-pdf"),
    path("auctions/<uuid:id>/results.pdf", public(views.results_protocol), name="results-pdf"),
    path("appeals/<uuid:id>/answer.pdf", for_parties(views.appeal_answer), name="appeal-pdf"),
    path(
        "api/v1/auctions/<uuid:id>/announcement.pdf",
        views.AnnouncementPdf.as_view(),
        name="api-announcement-pdf",
    ),
    path("api/v1/auctions/<uuid:id>/opening.pdf", views.OpeningPdf.as_view(), name="api-opening-pdf"),
    path("api/v1/auctions/<uuid:id>/results.pdf", views.ResultsPdf.as_view(), name="api-results-pdf"),
    path("api/v1/appeals/<uuid:id>/answer.pdf", views.AnswerPdf.as_view(), name="api-appeal-pdf"),
]
