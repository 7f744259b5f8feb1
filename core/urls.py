from django.urls import include, path

from core.api import docs
from core.files import views as files
from core.web import language
from core.web.job_page import job_page

urlpatterns = [
    path("", include("core.installation.urls")),
    path("", include("core.switching.urls")),
    path("language/<slug:code>/", language.choose, name="language"),
    path("", include("core.people.urls")),
    path("", include("core.audit.urls")),
    path("", include("core.deadlines.urls")),
    path("", include("core.notices.urls")),
    path("", include("core.signatures.urls")),
    path("jobs/<uuid:id>/", job_page, name="job"),
    path("files/<uuid:id>/", files.download_page, name="file"),
    path("api/v1/files/<uuid:id>/", files.FileEndpoint.as_view(), name="api-file"),
    path("api/v1/schema/", docs.SchemaEndpoint.as_view(), name="api-schema"),
    path("api/docs/", docs.docs_page, name="api-docs"),
]
