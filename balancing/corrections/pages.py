from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from balancing.corrections import jobs, selectors, services
from balancing.corrections.models import Correction
from balancing.parties.forms import MonthField, ReasonForm
from balancing.parties.models import Side
from balancing.reports.selectors import reports_for
from balancing.rounds.models import Round
from balancing.rules.escrow import ReportKind
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.deadlines import services as deadlines
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from core.web.forms import TextField
from core.web.paging import paginate


class CorrectionForm(forms.Form):
    first_date = MonthField()
    role = forms.ChoiceField(
        label=gettext_lazy("Whose reports"), choices=Side, widget=forms.RadioSelect, initial=Side.BRP
    )
    ground = forms.ChoiceField(
        label=gettext_lazy("Ground"), choices=Correction.Ground, widget=forms.RadioSelect
    )
    reason = TextField(
        label=gettext_lazy("The dispute, warning or decision"),
        help_text=gettext_lazy("Only staff see this."),
        max_length=500,
        required=False,
    )


class RemarkForm(forms.Form):
    text = TextField(
        label=gettext_lazy("Remarks"), help_text=gettext_lazy("Say which hours are wrong, and why."), rows=6
    )


@page(Permission.SEE_CASES)
def list_page(request: Request) -> HttpResponse:
    corrections = paginate(request, selectors.corrections_for(request.user), size=20)
    rows = [(each, selectors.account_af(each) if request.user.is_operator else None) for each in corrections]
    return render(request, "balancing/corrections.html", {"page": corrections, "rows": rows})


@page(Permission.SEE_CASES)
def correction_page(request: Request, id: UUID) -> HttpResponse:
    user, now = request.user, timezone.now()
    correction = selectors.correction_for(user, id)
    own = [
        each.values("pk") for each in map(correction.reports, (ReportKind.PRELIMINARY, ReportKind.CORRECTION))
    ]
    reports = reports_for(user).filter(Q(pk__in=own[0]) | Q(pk__in=own[1]))
    remarks = list(selectors.remarks_for(user, correction))
    context: dict[str, Any] = {
        "correction": correction,
        "page": paginate(request, reports),
        "remarks": remarks,
        "now": now,
    }
    if user.is_operator:
        context |= {
            "account": selectors.account_af(correction),
            "obstacles": selectors.obstacles(correction)
            if correction.stage == Correction.Stage.CALCULATING
            else [],
            "to_pass": any(not each.passed_at for each in remarks),
            "to_answer": any(each.passed_at and not each.answered_at for each in remarks),
            "deadlines": deadlines.running(correction),
            "timeline": timeline(correction),
            "running": filter(None, [jobs.advance.progress(), jobs.make_reports.progress()]),
        }
    elif correction.is_open and (first := reports.filter(deadline__due_at__gt=now, bill=None).first()):
        context["remarks_term"] = first.deadline
    return render(request, "balancing/correction.html", context)


@page(Permission.SETTLE)
def new_page(request: Request) -> HttpResponse:
    title = _("Start a correction")
    return form_page(
        request,
        CorrectionForm,
        act=lambda data: services.open_correction(**data, actor=request.user, now=timezone.now()),
        title=title,
        submit=title,
        intro=_(
            "Upload all the updated data first. A planned correction of BRPs begins with preliminary reports; any other issues its reports at once."
        ),
        back="balancing-correction-list",
        check_first=True,
        initial=request.GET.dict(),
    )


def _step_page(
    request: Request,
    id: UUID,
    form: type[forms.Form],
    service: Callable[..., object],
    title: str,
    intro: str = "",
) -> HttpResponse:
    correction = selectors.correction_for(request.user, id)
    return service_page(
        request,
        form,
        service,
        {"correction": correction},
        back=correction,
        title=title,
        submit=title,
        intro=intro,
    )


@page(Permission.ACCOUNT)
def remark_page(request: Request, id: UUID) -> HttpResponse:
    return _step_page(request, id, RemarkForm, services.send_remark, _("Send remarks"))


@page(Permission.SETTLE)
def pass_page(request: Request, id: UUID) -> HttpResponse:
    intro = _(
        "They are mailed to the metering administrator's address in the settings. If there is none, send them yourself first."
    )
    return _step_page(request, id, forms.Form, services.pass_remarks, _("Pass the remarks on"), intro)


@page(Permission.SETTLE)
def answer_page(request: Request, id: UUID) -> HttpResponse:
    intro = _(
        "First upload any data that the metering administrator has sent: the correction reports go by the inputs in force."
    )
    return _step_page(
        request, id, forms.Form, services.close_remarks, _("Mark the remarks as answered"), intro
    )


@page(Permission.SETTLE)
def cancel_page(request: Request, id: UUID) -> HttpResponse:
    intro = _("The parties that have a preliminary report are told, with your reason.")
    return _step_page(request, id, ReasonForm, services.cancel_correction, _("Cancel the correction"), intro)


@page(Permission.SETTLE)
def skip_page(request: Request, id: UUID) -> HttpResponse:
    round, title = get_object_or_404(Round, pk=id), _("Leave the next planned correction out")
    return service_page(
        request,
        ReasonForm,
        services.skip_planned_correction,
        {"round": round},
        back=round,
        title=title,
        submit=title,
    )
