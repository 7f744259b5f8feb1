from django.urls import path

from balancing.standing import api, pages

api_routes = [
    path("defaulters/", api.DefaultersEndpoint.as_view(), name="api-balancing-defaulters"),
    path("certificates/", api.CertificatesEndpoint.as_view(), name="api-balancing-certificates"),
    path(
        "certificates/<uuid:id>/certificate.pdf",
        api.CertificateEndpoint.as_view(),
        name="api-balancing-certificate",
    ),
    path("parties/<uuid:id>/default/", api.DecisionEndpoint.as_view(), name="api-balancing-default"),
    path("parties/<uuid:id>/default/lift/", api.LiftEndpoint.as_view(), name="api-balancing-lift"),
    path("parties/<uuid:id>/claims/", api.ClaimEndpoint.as_view(), name="api-balancing-claim"),
]

page_routes = [
    path("defaulters/", pages.defaulters_page, name="balancing-defaulters"),
    path("certificates/", pages.certificates_page, name="balancing-certificates"),
    path("certificates/<uuid:id>/certificate.pdf", pages.certificate_page, name="balancing-certificate"),
    path("parties/<uuid:id>/default/", pages.decision_page, name="balancing-default"),
    path("parties/<uuid:id>/default/lift/", pages.lift_page, name="balancing-lift"),
    path("parties/<uuid:id>/claims/", pages.claim_page, name="balancing-claim"),
]
