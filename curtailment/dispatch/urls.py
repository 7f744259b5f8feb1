from django.urls import path

from curtailment.dispatch import api, pages

api_routes = [
    path("commands/", api.CommandsEndpoint.as_view(), name="api-green-command-list"),
    path("commands/import/", api.ImportEndpoint.as_view(), name="api-green-command-import"),
    path("commands/<uuid:id>/change/", api.ChangeEndpoint.as_view(), name="api-green-command-change"),
    path("commands/<uuid:id>/cancel/", api.CancelEndpoint.as_view(), name="api-green-command-cancel"),
    path("commands/<uuid:id>/failures/", api.FailureEndpoint.as_view(), name="api-green-command-failure"),
    path(
        "commands/<uuid:id>/acknowledge/",
        api.AcknowledgeEndpoint.as_view(),
        name="api-green-command-acknowledge",
    ),
]

page_routes = [
    path("commands/new/", pages.give_page, name="green-command-new"),
    path("commands/import/", pages.import_page, name="green-command-import"),
    path("commands/<uuid:id>/change/", pages.change_page, name="green-command-change"),
    path("commands/<uuid:id>/cancel/", pages.cancel_page, name="green-command-cancel"),
    path("commands/<uuid:id>/failures/", pages.failure_page, name="green-command-failure"),
    path("commands/<uuid:id>/acknowledge/", pages.acknowledge_page, name="green-command-acknowledge"),
]
