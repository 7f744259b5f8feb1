from django.urls import include, path

from billing.bank import api, pages

api_routes = [
    path("bank-statements/", api.StatementsEndpoint.as_view(), name="api-bank-statements"),
    path("bank-statements/read/", api.ReadEndpoint.as_view(), name="api-bank-statement-read"),
    path("bank-statements/<uuid:id>/", api.StatementEndpoint.as_view(), name="api-bank-statement"),
    path("bank-statements/<uuid:id>/book/", api.BookEndpoint.as_view(), name="api-bank-statement-book"),
    path("bank-entries/<uuid:id>/reclaim/", api.ReclaimEndpoint.as_view(), name="api-bank-entry-reclaim"),
    path("unallocated/", api.UnallocatedEndpoint.as_view(), name="api-unallocated"),
]

urlpatterns = [
    path("billing/bank-statements/", pages.list_page, name="bank-statement-list"),
    path("billing/bank-statements/new/", pages.upload_page, name="bank-statement-upload"),
    path("billing/bank-statements/<uuid:id>/", pages.statement_page, name="bank-statement"),
    path("billing/bank-entries/<uuid:id>/reclaim/", pages.reclaim_page, name="bank-entry-reclaim"),
    path("billing/unallocated/", pages.unallocated_page, name="unallocated"),
    path("api/v1/", include(api_routes)),
]
