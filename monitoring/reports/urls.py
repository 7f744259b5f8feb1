from django.urls import path

from monitoring.reports import api, pages

_FILES = [
    (f"reports/<uuid:id>/report.{each}", {"extension": each}, f"monitoring-report-{each}")
    for each in ("pdf", "xlsx")
]

api_routes = [
    path("decades/<uuid:id>/decisions/", api.DecisionsEndpoint.as_view(), name="api-monitoring-decide"),
    path("decades/<uuid:id>/penalties/", api.PenaltiesEndpoint.as_view(), name="api-monitoring-penalty"),
    path("decades/<uuid:id>/reports/", api.ReportsEndpoint.as_view(), name="api-monitoring-report"),
    path("decades/<uuid:id>/agree/", api.AgreementEndpoint.as_view(), name="api-monitoring-agree"),
    path("decades/<uuid:id>/objections/", api.ObjectionsEndpoint.as_view(), name="api-monitoring-object"),
    path("objections/<uuid:id>/answer/", api.AnswerEndpoint.as_view(), name="api-monitoring-answer"),
    *(
        path(route, api.ReportFileEndpoint.as_view(), extra, name=f"api-{name}")
        for route, extra, name in _FILES
    ),
]
page_routes = [
    path("decades/<uuid:id>/decisions/", pages.decision_page, name="monitoring-decide"),
    path("decades/<uuid:id>/penalties/", pages.penalty_page, name="monitoring-penalty"),
    path("decades/<uuid:id>/reports/", pages.report_page, name="monitoring-report"),
    path("decades/<uuid:id>/agree/", pages.agreement_page, name="monitoring-agree"),
    path("decades/<uuid:id>/objections/", pages.objection_page, name="monitoring-object"),
    path("objections/<uuid:id>/answer/", pages.answer_page, name="monitoring-answer"),
    *(path(route, pages.file_page, extra, name=name) for route, extra, name in _FILES),
]
