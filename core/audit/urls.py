from django.urls import path

from core.audit import api, pages

urlpatterns = [
    path("audit/", pages.log, name="audit-log"),
    path("audit/verify/", pages.verify, name="audit-verify"),
    path("api/v1/audit/", api.Log.as_view(), name="api-audit-log"),
    path("api/v1/audit/log.csv", api.Export.as_view(), name="api-audit-export"),
    path("api/v1/audit/verification/", api.Verification.as_view(), name="api-audit-verify"),
]
