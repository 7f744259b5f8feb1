from django.urls import include, path

from settlement.acts import api, pages

api_routes = [
    path("settlements/<uuid:id>/acts/", api.IssueActEndpoint.as_view(), name="api-act-issue"),
    path("settlements/<uuid:id>/correct/", api.CorrectEndpoint.as_view(), name="api-act-correct"),
    path("acts/", api.ActsEndpoint.as_view(), name="api-act-list"),
    path("acts/<uuid:id>/", api.ActEndpoint.as_view(), name="api-act"),
    path("acts/<uuid:id>/calculation/", api.ActCalculationEndpoint.as_view(), name="api-act-calculation"),
    path("acts/<uuid:id>/submit/", api.SubmitEndpoint.as_view(), name="api-act-submit"),
    path("acts/<uuid:id>/withdraw/", api.WithdrawEndpoint.as_view(), name="api-act-withdraw"),
    path("acts/<uuid:id>/ask/", api.AskEndpoint.as_view(), name="api-act-ask"),
    path("acts/<uuid:id>/answer/", api.AnswerEndpoint.as_view(), name="api-act-answer"),
    path("acts/<uuid:id>/sign/", api.SignEndpoint.as_view(), name="api-act-sign"),
    path("acts/<uuid:id>/sign-again/", api.SignAgainEndpoint.as_view(), name="api-act-sign-again"),
    path("acts/<uuid:id>/refuse/", api.RefuseEndpoint.as_view(), name="api-act-refuse"),
]

urlpatterns = [
    path("settlements/<uuid:id>/acts/", pages.issue_page, name="act-issue"),
    path("settlements/<uuid:id>/correct/", pages.correct_page, name="act-correct"),
    path("acts/<uuid:id>/", pages.act_page, name="act"),
    path("acts/<uuid:id>/submit/", pages.submit_page, name="act-submit"),
    path("acts/<uuid:id>/withdraw/", pages.withdraw_page, name="act-withdraw"),
    path("acts/<uuid:id>/ask/", pages.ask_page, name="act-ask"),
    path("acts/<uuid:id>/answer/", pages.answer_page, name="act-answer"),
    path("acts/<uuid:id>/sign/", pages.sign_page, name="act-sign"),
    path("acts/<uuid:id>/sign-again/", pages.sign_again_page, name="act-sign-again"),
    path("acts/<uuid:id>/refuse/", pages.refuse_page, name="act-refuse"),
    path("api/v1/", include(api_routes)),
]
