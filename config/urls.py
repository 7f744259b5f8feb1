from django.urls import include, path

from config import home
from config.help import help_page
from config.operations.metrics import metrics

urlpatterns = [
    # Routes are tried in order, and these take the rush.
    path("", include("auctions.urls")),
    path("", home.home, name="home"),
    path("metrics", metrics, name="metrics"),
    path("help/", help_page, name="help"),
    path("", include("core.urls")),
    path("", include("providers.urls")),
    path("", include("billing.urls")),
    path("", include("settlement.urls")),
    path("", include("balancing.urls")),
    path("", include("curtailment.urls")),
    path("", include("monitoring.urls")),
]

handler400 = "core.web.errors.bad_request"
handler403 = "core.web.errors.forbidden"
handler404 = "core.web.errors.not_found"
handler500 = "core.installation.errors.server_error"
