from uuid import UUID

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from balancing.acts.jobs import order_acts
from balancing.acts.kinds import SaleKind
from balancing.acts.selectors import cases_without_act
from balancing.reports.selectors import report_of
from billing.cases.selectors import case_for
from core.accounts.roles import Permission
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import service_page


@page(Permission.SEE_CASES)
def case_page(request: Request, id: UUID) -> HttpResponse:
    """A case is shown with its report."""
    case = case_for(request.user, id)
    if not isinstance(case.kind, SaleKind):
        raise Http404
    return redirect(report_of(case))


@page(Permission.SETTLE)
def draw_up_page(request: Request) -> HttpResponse:
    intro = _(
        "Reports without an act: %s. Once the workers have drawn them up, sign and send them at the desk."
    )
    return service_page(
        request,
        forms.Form,
        order_acts,
        back="balancing-board",
        title=_("Draw up the acts"),
        submit=_("Draw up the acts"),
        intro=intro % formats.number(cases_without_act().count()),
        done=_("The acts are being drawn up."),
    )
