from django.urls import path

from providers.inquiries import api, pages

urlpatterns = [
    path("providers/inquiries/", pages.inquiry_list, name="inquiry-list"),
    path("providers/inquiries/new/", pages.ask, name="inquiry-add"),
    path("providers/inquiries/<uuid:id>/", pages.detail, name="inquiry"),
    path("providers/inquiries/<uuid:id>/withdraw/", pages.withdraw, name="inquiry-withdraw"),
    path("api/v1/inquiries/", api.InquiriesEndpoint.as_view(), name="api-inquiries"),
    path("api/v1/inquiries/<uuid:id>/", api.InquiryEndpoint.as_view(), name="api-inquiry"),
    path("api/v1/inquiries/<uuid:id>/answer/", api.AnswerEndpoint.as_view(), name="api-inquiry-answer"),
    path("api/v1/inquiries/<uuid:id>/withdraw/", api.WithdrawEndpoint.as_view(), name="api-inquiry-withdraw"),
]
