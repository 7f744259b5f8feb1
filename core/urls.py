from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView

from core.files import views as files
from core.installation import health
from core.web import language

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("language/<slug:code>/", language.choose, name="language"),
    path("accounts/", include("allauth.urls")),
    path("files/<uuid:id>/", files.download_page, name="file"),
    path("api/v1/files/<uuid:id>/", files.FileEndpoint.as_view(), name="api-file"),
    path("api/v1/time/", health.TimeEndpoint.as_view(), name="api-time"),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
]
