from django.urls import path

from balancing.acts import api, pages

api_routes = [path("acts/", api.DrawUpEndpoint.as_view(), name="api-balancing-acts")]

page_routes = [
    path("acts/", pages.draw_up_page, name="balancing-acts"),
    path("cases/<uuid:id>/", pages.case_page, name="balancing-case"),
]
