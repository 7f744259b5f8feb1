from django.urls import include, path

from billing.setoffs import api, pages

api_routes = [
    path("", api.SetOffsEndpoint.as_view(), name="api-set-offs"),
    path("due/", api.DueDebtsEndpoint.as_view(), name="api-set-off-debts"),
    path("<uuid:id>/", api.SetOffEndpoint.as_view(), name="api-set-off"),
    path("<uuid:id>/confirm/", api.ConfirmEndpoint.as_view(), name="api-set-off-confirm"),
    path("<uuid:id>/decline/", api.DeclineEndpoint.as_view(), name="api-set-off-decline"),
    path("<uuid:id>/reverse/", api.ReverseEndpoint.as_view(), name="api-set-off-reverse"),
]

page_routes = [
    path("", pages.list_page, name="set-off-list"),
    path("new/", pages.new_page, name="set-off-new"),
    path("<uuid:id>/", pages.set_off_page, name="set-off"),
    path("<uuid:id>/confirm/", pages.confirm_page, name="set-off-confirm"),
    path("<uuid:id>/decline/", pages.decline_page, name="set-off-decline"),
    path("<uuid:id>/reverse/", pages.reverse_page, name="set-off-reverse"),
]

urlpatterns = [
    path("billing/balances/set-offs/", include(page_routes)),
    path("api/v1/set-offs/", include(api_routes)),
]
