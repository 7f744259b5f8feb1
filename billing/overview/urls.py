from django.urls import path

from billing.overview import pages

urlpatterns = [
    path("acts/<uuid:id>/", pages.act_page, name="act"),
]
