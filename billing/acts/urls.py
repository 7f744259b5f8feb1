from django.urls import include, path

from billing.acts import api, pages

api_routes = [
    path("settlements/<uuid:id>/acts/", api.IssueActEndpoint.as_view(), name="api-act-issue"),
    path("settlements/<uuid:id>/correct/", api.CorrectEndpoint.as_view(), name="api-act-correct"),
    path("acts/", api.ActsEndpoint.as_view(), name="api-act-list"),
    path("acts/<uuid:id>/", api.ActEndpoint.as_view(), name="api-act"),
]

urlpatterns = [
    path("settlements/<uuid:id>/acts/", pages.issue_page, name="act-issue"),
    path("settlements/<uuid:id>/correct/", pages.correct_page, name="act-correct"),
    path("api/v1/", include(api_routes)),
]
