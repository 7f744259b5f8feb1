from django.urls import path

from balancing.corrections import api, pages

api_routes = [
    path("corrections/", api.CorrectionsEndpoint.as_view(), name="api-balancing-correction-list"),
    path("corrections/<uuid:id>/", api.CorrectionEndpoint.as_view(), name="api-balancing-correction"),
    path("corrections/<uuid:id>/remarks/", api.RemarkEndpoint.as_view(), name="api-balancing-remark"),
    path("corrections/<uuid:id>/pass/", api.PassEndpoint.as_view(), name="api-balancing-remarks-pass"),
    path(
        "corrections/<uuid:id>/answered/", api.AnswerEndpoint.as_view(), name="api-balancing-remarks-answered"
    ),
    path(
        "corrections/<uuid:id>/cancel/", api.CancelEndpoint.as_view(), name="api-balancing-correction-cancel"
    ),
    path("periods/<uuid:id>/no-update/", api.SkipEndpoint.as_view(), name="api-balancing-no-update"),
]

page_routes = [
    path("corrections/", pages.list_page, name="balancing-correction-list"),
    path("corrections/new/", pages.new_page, name="balancing-correction-new"),
    path("corrections/<uuid:id>/", pages.correction_page, name="balancing-correction"),
    path("corrections/<uuid:id>/remarks/", pages.remark_page, name="balancing-remark"),
    path("corrections/<uuid:id>/pass/", pages.pass_page, name="balancing-remarks-pass"),
    path("corrections/<uuid:id>/answered/", pages.answer_page, name="balancing-remarks-answered"),
    path("corrections/<uuid:id>/cancel/", pages.cancel_page, name="balancing-correction-cancel"),
    path("periods/<uuid:id>/no-update/", pages.skip_page, name="balancing-no-update"),
]
