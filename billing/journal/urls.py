from django.urls import path

from billing.journal import api, pages

urlpatterns = [
    path("billing/balances/journal/", pages.journal_page, name="journal"),
    path("api/v1/journal.csv", api.JournalEndpoint.as_view(), name="api-journal-csv"),
    path("api/v1/journal.xlsx", api.JournalEndpoint.as_view(extension="xlsx"), name="api-journal-xlsx"),
]
