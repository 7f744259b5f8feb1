from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.files.views import download_stored
from core.rules import formats
from core.rules.digests import digest
from core.web.access import Request, page
from core.web.form_page import service_page
from monitoring.decades.models import Period
from monitoring.decades.position import Position
from monitoring.decades.selectors import objection_for, period_for, report_for
from monitoring.reports import forms, objections, services
from monitoring.reports.jobs import report_file

MOST_HOURS_LISTED = 300


def _step(request: Request, of: Period, form: Any, service: Any, title: str, **options: Any) -> HttpResponse:
    return service_page(request, form, service, {"period": of}, back=of, title=title, submit=title, **options)


@page(Permission.SETTLE)
def decision_page(request: Request, id: UUID) -> HttpResponse:
    period = period_for(request.user, id)
    position = Position.load(period)
    hours = sorted(services.hours_without_data(position, timezone.now()), key=lambda each: bool(each.ruling))
    ticked, ids = request.POST.getlist("hours"), {day.unit.code: day.unit_id for day in position.days}
    rows = [
        (each, key, key in ticked, ids[each.unit])
        for each in hours[:MOST_HOURS_LISTED]
        for key in [forms.key_of(each)]
    ]
    return _step(
        request,
        period,
        forms.DecisionForm,
        services.decide_hours,
        _("Decide hours without data"),
        template="monitoring/decide.html",
        context={
            "period": period,
            "rows": rows,
            "left_out": len(hours) - len(rows),
            "undecided": sum(not each.ruling for each in hours),
        },
        hours=hours,
    )


@page(Permission.SETTLE)
def penalty_page(request: Request, id: UUID) -> HttpResponse:
    period = period_for(request.user, id)
    intro = _("It goes into the report, and then to account A-D by an act of its own (clause 5.22.5).")
    title = _("Enter a penalty")
    return _step(
        request,
        period,
        forms.PenaltyForm,
        services.enter_penalty,
        title,
        intro=f"{period}. {intro}",
        check_first=True,
        period=period,
    )


@page(Permission.SETTLE)
def report_page(request: Request, id: UUID) -> HttpResponse:
    position = Position.load(period_for(request.user, id))
    services.require_reportable(position, timezone.now())
    intro = _(
        "%(period)s: pay of %(net)s UAH without VAT, and penalties of %(penalty)s UAH. From then on, the provider's telemetry for these days counts only with an objection."
    )
    facts = {
        "period": position.period,
        "net": formats.uah(position.net),
        "penalty": formats.uah(position.penalty),
    }
    options = {
        "intro": intro % facts,
        "initial": {"seen": digest(position.digests)},
        "done": _("The report is sent."),
    }
    return _step(
        request, position.period, forms.SeenForm, services.send_report, _("Send the report"), **options
    )


@page(Permission.ACCOUNT)
def agreement_page(request: Request, id: UUID) -> HttpResponse:
    period = period_for(request.user, id)
    report = objections.report_to_answer(period, request.user, timezone.now())
    intro = _(
        "Report № %(serial)s gives pay of %(net)s UAH without VAT, and penalties of %(penalty)s UAH. Once you agree, you can't object to it."
    )
    facts = {"serial": report.serial, "net": formats.uah(report.net), "penalty": formats.uah(report.penalty)}
    options = {"intro": intro % facts, "initial": {"serial": report.serial}}
    return _step(
        request,
        period,
        forms.AgreementForm,
        objections.agree_with_report,
        _("Agree with the report"),
        **options,
    )


@page(Permission.ACCOUNT)
def objection_page(request: Request, id: UUID) -> HttpResponse:
    period = period_for(request.user, id)
    objections.report_to_answer(period, request.user, timezone.now())
    options = {"intro": str(period), "done": _("The objection is sent."), "period": period}
    return _step(
        request,
        period,
        forms.ObjectionForm,
        objections.object_to_report,
        _("Object to the report"),
        **options,
    )


@page(Permission.SETTLE)
def answer_page(request: Request, id: UUID) -> HttpResponse:
    objection, title = objection_for(request.user, id), _("Answer the objection")
    return service_page(
        request,
        forms.AnswerForm,
        objections.answer_objection,
        {"objection": objection},
        back=objection.period,
        title=title,
        submit=title,
        template="monitoring/answer.html",
        context={"objection": objection},
    )


@page(Permission.SEE_CASES)
def file_page(request: Request, id: UUID, extension: str) -> FileResponse:
    return download_stored(report_file(report_for(request.user, id), extension, now=timezone.now()))
