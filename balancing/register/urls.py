from django.urls import path

from balancing.register import api, pages

api_routes = [
    path(f"lists/{code}/", endpoint.as_view(), name=f"api-balancing-list-{code}")
    for code, endpoint in api.ENDPOINTS.items()
]

page_routes = [
    path("parties/lists/<slug:list_code>/", pages.list_page, name="balancing-list"),
    path("parties/lists/<slug:list_code>/row/", pages.row_page, name="balancing-list-row"),
]
