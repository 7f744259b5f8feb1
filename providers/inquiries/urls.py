from django.urls import path

from providers.inquiries import api, pages

urlpatterns = [
    path("providers/requests/", pages.inquiry_list, name="inquiry-list"),
    path("providers/requests/new/", pages.ask, name="inquiry-add"),
    path("providers/requests/<uuid:id>/", pages.detail, name="inquiry"),
    path("providers/requests/<uuid:id>/withdraw/", pages.withdraw, name="inquiry-withdraw"),
    path("api/v1/requests/", api.InquiriesEndpoint.as_view(), name="api-inquiries"),
    path("api/v1/requests/<uuid:id>/", api.InquiryEndpoint.as_view(), name="api-inquiry"),
    path("api/v1/requests/<uuid:id>/answer/", api.AnswerEndpoint.as_view(), name="api-inquiry-answer"),
    path("api/v1/requests/<uuid:id>/withdraw/", api.WithdrawEndpoint.as_view(), name="api-inquiry-withdraw"),
]
