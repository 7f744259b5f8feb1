from django.urls import path

from curtailment.claims import api, pages

api_routes = [
    path("months/<uuid:id>/metering/", api.MeteringEndpoint.as_view(), name="api-green-metering"),
    path(
        "months/<uuid:id>/operator-metering/",
        api.OperatorsMeteringEndpoint.as_view(),
        name="api-green-metering-enter",
    ),
    path(
        "months/<uuid:id>/metering.xlsx", api.TemplateEndpoint.as_view(), name="api-green-metering-template"
    ),
    path("months/<uuid:id>/claims/", api.ClaimEndpoint.as_view(), name="api-green-claim"),
    path("months/<uuid:id>/disclosures/", api.DisclosureEndpoint.as_view(), name="api-green-disclosure"),
    path(
        "months/<uuid:id>/disclosures/<int:serial>.xlsx",
        api.DisclosedLogEndpoint.as_view(),
        name="api-green-disclosed-log",
    ),
    path("months/<uuid:id>/unclaimed/", api.UnclaimedEndpoint.as_view(), name="api-green-unclaimed"),
    path("claims/", api.ReviewEndpoint.as_view(), name="api-green-claim-review"),
    path("commands/<uuid:id>/waiver/", api.WaiverEndpoint.as_view(), name="api-green-waiver"),
]

page_routes = [
    path("months/<uuid:id>/metering/", pages.metering_page, name="green-metering"),
    path("months/<uuid:id>/operator-metering/", pages.operators_metering_page, name="green-metering-enter"),
    path("months/<uuid:id>/metering.xlsx", pages.template_page, name="green-metering-template"),
    path("months/<uuid:id>/claims/", pages.claim_page, name="green-claim"),
    path("months/<uuid:id>/disclosures/", pages.disclosure_page, name="green-disclosure"),
    path("months/<uuid:id>/disclosures/<int:serial>.xlsx", pages.log_page, name="green-disclosed-log"),
    path("months/<uuid:id>/unclaimed/", pages.unclaimed_page, name="green-unclaimed"),
    path("months/review/", pages.review_page, name="green-claim-review"),
    path("commands/<uuid:id>/waiver/", pages.waiver_page, name="green-waiver"),
    path("commands/<uuid:id>/waiver/end/", pages.waiver_page, {"is_waived": False}, name="green-waiver-end"),
]
