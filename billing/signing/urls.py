from django.urls import include, path

from billing.signing import api, check_api, check_pages, pages

api_routes = [
    path("acts/<uuid:id>/submit/", api.SubmitEndpoint.as_view(), name="api-act-submit"),
    path("acts/<uuid:id>/withdraw/", api.WithdrawEndpoint.as_view(), name="api-act-withdraw"),
    path("acts/<uuid:id>/recall/", api.RecallEndpoint.as_view(), name="api-act-recall"),
    path("acts/<uuid:id>/ask/", api.AskEndpoint.as_view(), name="api-act-ask"),
    path("acts/<uuid:id>/answer/", api.AnswerEndpoint.as_view(), name="api-act-answer"),
    path("acts/<uuid:id>/sign/", api.SignEndpoint.as_view(), name="api-act-sign"),
    path("acts/<uuid:id>/sign-again/", api.SignAgainEndpoint.as_view(), name="api-act-sign-again"),
    path("acts/<uuid:id>/refuse/", api.RefuseEndpoint.as_view(), name="api-act-refuse"),
    path("acts/<uuid:id>/dispute/", api.DisputeEndpoint.as_view(), name="api-act-dispute"),
    path(
        "settlements/<uuid:id>/signatures/",
        check_api.SignaturesEndpoint.as_view(),
        name="api-settlement-signatures",
    ),
    path("signatures/<uuid:id>/check/", check_api.OutsideCheckEndpoint.as_view(), name="api-signature-check"),
    path("signatures/<uuid:id>/recheck/", check_api.RecheckEndpoint.as_view(), name="api-signature-recheck"),
]

urlpatterns = [
    path("acts/<uuid:id>/submit/", pages.submit_page, name="act-submit"),
    path("acts/<uuid:id>/withdraw/", pages.withdraw_page, name="act-withdraw"),
    path("acts/<uuid:id>/recall/", pages.recall_page, name="act-recall"),
    path("acts/<uuid:id>/ask/", pages.ask_page, name="act-ask"),
    path("acts/<uuid:id>/answer/", pages.answer_page, name="act-answer"),
    path("acts/<uuid:id>/sign/", pages.sign_page, name="act-sign"),
    path("acts/<uuid:id>/sign-again/", pages.sign_again_page, name="act-sign-again"),
    path("acts/<uuid:id>/refuse/", pages.refuse_page, name="act-refuse"),
    path("acts/<uuid:id>/dispute/", pages.dispute_page, name="act-dispute"),
    path("signatures/<uuid:id>/check/", check_pages.check_page, name="signature-check"),
    path("signatures/<uuid:id>/recheck/", check_pages.recheck_page, name="signature-recheck"),
    path("api/v1/", include(api_routes)),
]
