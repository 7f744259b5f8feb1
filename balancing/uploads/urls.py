from django.urls import path

from balancing.uploads import api, pages

api_routes = [
    path("inputs/", api.UploadsEndpoint.as_view(), name="api-balancing-upload-list"),
    path("inputs/<uuid:id>/", api.UploadEndpoint.as_view(), name="api-balancing-upload"),
]

page_routes = [
    path("inputs/", pages.list_page, name="balancing-upload-list"),
    path("inputs/new/", pages.new_page, name="balancing-upload-new"),
    path("inputs/<uuid:id>/", pages.upload_page, name="balancing-upload"),
]
