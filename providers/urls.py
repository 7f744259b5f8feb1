from django.urls import include, path

urlpatterns = [
    path("", include("providers.register.urls")),
    path("", include("providers.publications.urls")),
    path("", include("providers.applications.urls")),
    path("", include("providers.inquiries.urls")),
    path("", include("providers.admission.urls")),
    path("", include("providers.signers.urls")),
]
