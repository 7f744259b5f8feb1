from django.urls import include, path

from core.signatures import api, pages
from core.signatures.public import pages as public

api_routes = [
    path("authorities/", api.AuthoritiesEndpoint.as_view(), name="api-settlement-authorities"),
    path("authorities/<uuid:id>/", api.AuthorityEndpoint.as_view(), name="api-authority"),
    path("authority-bundles/", api.BundlesEndpoint.as_view(), name="api-authority-bundles"),
    path("revocation-lists/", api.RevocationListsEndpoint.as_view(), name="api-revocation-lists"),
    path("revocation-policy/", api.OnlinePolicyEndpoint.as_view(), name="api-revocation-policy"),
    path("signature-reports/<uuid:id>/", api.ReportEndpoint.as_view(), name="api-signature-report"),
    path(
        "signature-reports/<uuid:id>/report.pdf",
        api.ReportPdfEndpoint.as_view(),
        name="api-signature-report-pdf",
    ),
    path(
        "signature-reports/<uuid:id>/evidence.zip",
        api.EvidenceEndpoint.as_view(),
        name="api-signature-evidence",
    ),
    path("check-signature/", api.PublicCheckEndpoint.as_view(), name="api-verify-signature"),
    path(
        "check-signature/<uuid:id>/", api.PublicReportEndpoint.as_view(), name="api-verify-signature-report"
    ),
]

urlpatterns = [
    path("authorities/", pages.authorities_page, name="settlement-authorities"),
    path("authorities/new/", pages.trust_page, name="authority-trust"),
    path("authorities/<uuid:id>/remove/", pages.distrust_page, name="authority-remove"),
    path("authorities/changes/", pages.changes_page, name="authority-changes"),
    path("authorities/changes/remove/", pages.distrust_dropped_page, name="authority-remove-dropped"),
    path("authorities/lists/", pages.lists_page, name="revocation-lists"),
    path("authorities/lists/new/", pages.load_list_page, name="revocation-list-load"),
    path("authorities/lists/online/", pages.online_page, name="revocation-policy"),
    path("signature-reports/<uuid:id>/", pages.report_page, name="signature-report"),
    path("signature-reports/<uuid:id>/report.pdf", pages.report_pdf, name="signature-report-pdf"),
    path("signature-reports/<uuid:id>/evidence.zip", pages.report_evidence, name="signature-evidence"),
    path("check-signature/", public.check_page, name="verify-signature"),
    path("check-signature/<uuid:id>/", public.report_page, name="verify-signature-report"),
    path("api/v1/", include(api_routes)),
]
