from django.urls import include, path

from balancing.acts import urls as acts
from balancing.bank import urls as bank
from balancing.corrections import urls as corrections
from balancing.daily import urls as daily
from balancing.guarantees import urls as guarantees
from balancing.orders import urls as orders
from balancing.overview import urls as overview
from balancing.register import urls as register
from balancing.reports import urls as reports
from balancing.rounds import urls as rounds
from balancing.standing import urls as standing
from balancing.uploads import urls as uploads

_SUBJECTS = (
    overview,
    daily,
    register,
    uploads,
    reports,
    rounds,
    acts,
    bank,
    orders,
    guarantees,
    standing,
    corrections,
)

urlpatterns = [
    path("balancing/", include([route for each in _SUBJECTS for route in each.page_routes])),
    path("api/v1/balancing/", include([route for each in _SUBJECTS for route in each.api_routes])),
]
