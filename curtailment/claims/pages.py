from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.files.views import download, download_stored
from core.layouts.table_page import TableForm, table_page
from core.rules.amounts import mwh_text
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from curtailment.claims import adjusting, forms, services
from curtailment.claims.disclosing import disclose_log, take_log
from curtailment.claims.metering import ReadMetering, metering_subject, read_metering, send_metering
from curtailment.claims.template import metering_template
from curtailment.log.selectors import command_for
from curtailment.months.inputs import Inputs
from curtailment.months.models import Month
from curtailment.months.selectors import month_for, waiting_claims
from curtailment.rules.explanation import method_notes
from curtailment.rules.review import FAR_PERCENT


def _metering_page(request: Request, id: UUID) -> HttpResponse:
    month = month_for(request.user, id)

    def take(metering: ReadMetering) -> str:
        send_metering(month=month, metering=metering, actor=request.user, now=timezone.now())
        return _("Readings saved: %s.") % metering.size

    return table_page(
        request,
        TableForm,
        metering_subject(month),
        read=lambda source, choices: read_metering(month, source, choices, now=timezone.now()),
        take=take,
        back=month,
        template="curtailment/metering.html",
        context={"month": month},
    )


metering_page = page(Permission.ACCOUNT)(_metering_page)
operators_metering_page = page(Permission.SETTLE)(_metering_page)


@page(Permission.SEE_CASES)
def template_page(request: Request, id: UUID) -> HttpResponseBase:
    month = month_for(request.user, id)
    return download(metering_template(month), f"metering-{month.first_date:%Y-%m}.xlsx")


@page(Permission.ACCOUNT)
def claim_page(request: Request, id: UUID) -> HttpResponse:
    month, now = month_for(request.user, id), timezone.now()
    inputs = Inputs.load(month)
    proposed, initial = services.claimable(inputs, now=now), {}
    for last in inputs.claims[-1:]:
        own = last.own_figures.items() & inputs.standing(last).items()
        initial = {key: mwh_text(each) for key, each in own} | {
            "explanation": last.explanation if own else ""
        }

    def send(data: dict[str, Any]) -> Month:
        said = {name: data.pop(name) for name in ("explanation", "evidence")}
        figures = {key: each for key, each in data.items() if each is not None}
        services.send_claim(
            month=month, figures=figures, **said, seen=request.POST.get("seen"), actor=request.user, now=now
        )
        return month

    return form_page(
        request,
        forms.ClaimForm,
        act=send,
        title=_("Send the claim"),
        submit=_("Send the claim"),
        done=_("The claim is sent. The operator answers within 3 days."),
        back=month,
        template="curtailment/claim.html",
        context={"month": month, "seen": services.identity(proposed), "notes": method_notes()},
        proposed=proposed,
        initial=initial,
    )


@page(Permission.SETTLE)
def review_page(request: Request) -> HttpResponse:
    def decide(data: dict[str, Any]) -> str:
        accepts = request.POST.get("decision") == "accept"
        services.decide_claims(
            claim_ids=data["claims"],
            accepts=accepts,
            remarks=data["remarks"],
            actor=request.user,
            now=timezone.now(),
        )
        return "green-claim-review"

    claims = list(waiting_claims())
    ticked = (
        request.POST.getlist("claims")
        if request.POST
        else [str(each.pk) for each in claims if not each.far_count]
    )
    return form_page(
        request,
        forms.DecisionForm,
        act=decide,
        title=_("Claims to review"),
        submit="",
        done=_("The producers have been told."),
        template="curtailment/review.html",
        context={
            "rows": [(each, str(each.pk) in ticked) for each in claims],
            "percent": FAR_PERCENT,
            "now": timezone.now(),
        },
    )


@page(Permission.SETTLE)
def waiver_page(request: Request, id: UUID, is_waived: bool = True) -> HttpResponse:
    command, title = (
        command_for(request.user, id),
        _("Waive the penalty") if is_waived else _("Take the waiver back"),
    )
    subject = {"command": command, "is_waived": is_waived}
    return service_page(
        request,
        forms.ReasonForm,
        adjusting.waive_penalty,
        subject,
        back=command,
        title=f"{title}: {command}",
        intro=_("The producer reads the reason, and the penalty act states it.") if is_waived else "",
        submit=title,
    )


@page(Permission.SETTLE)
def unclaimed_page(request: Request, id: UUID) -> HttpResponse:
    month, title = month_for(request.user, id), _("Settle without a new claim")
    intro = _(
        "Each changed command gets its estimate, but no more than was accepted for it, and 0 if it has no estimate. The producer is told, and may still send a new claim."
    )
    options = {"title": title, "submit": title, "intro": intro}
    return service_page(
        request, forms.ReasonForm, adjusting.settle_without_claim, {"month": month}, back=month, **options
    )


@page(Permission.SEE_CASES, methods=("GET",))
def log_page(request: Request, id: UUID, serial: int) -> HttpResponseBase:
    month = month_for(request.user, id)
    return download_stored(take_log(month=month, serial=serial, actor=request.user, now=timezone.now()))


@page(Permission.SETTLE)
def disclosure_page(request: Request, id: UUID) -> HttpResponse:
    month, title = month_for(request.user, id), _("Give the command log")
    intro = _(
        "The producer gets the log of all producers' commands on the days of its own, only to settle its dispute (clause 4.22.3). This is recorded."
    )
    return service_page(
        request,
        forms.ReasonForm,
        disclose_log,
        {"month": month},
        back=month,
        title=title,
        submit=title,
        intro=intro,
    )
