from django.urls import path

from monitoring.schedule import api, pages

api_routes = [
    path("allotments/", api.AllotmentsEndpoint.as_view(), name="api-monitoring-allot"),
    path("plans/", api.PlansEndpoint.as_view(), name="api-monitoring-plan"),
    path("commands/", api.CommandsEndpoint.as_view(), name="api-monitoring-command"),
]
page_routes = [
    path("allotments/", pages.allotments_page, name="monitoring-allot"),
    path("plans/", pages.plans_page, name="monitoring-plan"),
    path("commands/", pages.commands_page, name="monitoring-command"),
]
