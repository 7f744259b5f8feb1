from django.urls import include, path

from monitoring.overview import urls as overview
from monitoring.policy import urls as policy
from monitoring.reports import urls as reports
from monitoring.schedule import urls as schedule
from monitoring.telemetry import urls as telemetry
from monitoring.units import urls as units

_SUBJECTS = (policy, units, schedule, telemetry, reports, overview)

urlpatterns = [
    path("monitoring/", include([route for each in _SUBJECTS for route in each.page_routes])),
    path("api/v1/monitoring/", include([route for each in _SUBJECTS for route in each.api_routes])),
]
