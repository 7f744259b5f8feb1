from django.urls import include, path

from curtailment.account import urls as account
from curtailment.claims import urls as claims
from curtailment.dispatch import urls as dispatch
from curtailment.overview import urls as overview
from curtailment.units import urls as units

_SUBJECTS = (units, dispatch, claims, account, overview)

urlpatterns = [
    path("curtailment/", include([route for each in _SUBJECTS for route in each.page_routes])),
    path("api/v1/curtailment/", include([route for each in _SUBJECTS for route in each.api_routes])),
]
