from django.urls import include, path

from billing.desk import api, pages

api_routes = [
    path("", api.DeskEndpoint.as_view(), name="api-desk"),
    path("totals/", api.TotalsEndpoint.as_view(), name="api-desk-totals"),
    path("acts.zip", api.ActsFileEndpoint.as_view(), name="api-desk-acts"),
    path("sign/", api.SigningEndpoint.as_view(), name="api-desk-sign"),
    path("checks/", api.ChecksEndpoint.as_view(), name="api-desk-checks"),
    path("payments/", api.BatchPaymentsEndpoint.as_view(), name="api-desk-payments"),
]

urlpatterns = [
    path("billing/desk/", pages.desk_page, name="desk"),
    path("billing/desk/acts.zip", pages.acts_file_page, name="desk-acts"),
    path("billing/desk/sign/", pages.sign_page, name="desk-sign"),
    path("billing/desk/checks/", pages.check_page, name="desk-checks"),
    path("billing/desk/payments/", pages.pay_page, name="desk-payments"),
    path("api/v1/desk/", include(api_routes)),
]
