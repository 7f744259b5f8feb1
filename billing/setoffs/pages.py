from uuid import UUID

from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.cases.filters import company_in_view
from billing.setoffs import services
from billing.setoffs.forms import ProposalForm, ReasonForm
from billing.setoffs.selectors import due_debts, set_off_for, set_offs_for
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.rules import formats
from core.rules.refusals import OutOfOrder
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from core.web.paging import paginate

READ = ("GET", "HEAD")


@page(Permission.SEE_CASES, methods=READ)
def list_page(request: Request) -> HttpResponse:
    debts = due_debts(company_in_view(request.user, None), timezone.now())
    context = {
        "page": paginate(request, set_offs_for(request.user)),
        "debts": sorted(debts, key=lambda debt: debt.case.provider.name),
    }
    return render(request, "billing/setoffs/list.html", context)


@page(Permission.SEE_CASES)
def new_page(request: Request) -> HttpResponse:
    services.require_party(request.user)
    if not (debts := due_debts(company_in_view(request.user, None), timezone.now())):
        raise OutOfOrder("not_due", _("There are no mutual debts to set off now."))
    return form_page(
        request,
        ProposalForm,
        act=lambda data: services.propose_set_off(**data, actor=request.user, now=timezone.now()),
        title=_("Propose a set-off"),
        intro=_("Nothing is booked until the other party confirms it."),
        submit=_("Propose"),
        back="set-off-list",
        done=_("The other party has been asked to confirm."),
        debts=debts,
    )


@page(Permission.SEE_CASES, methods=READ)
def set_off_page(request: Request, id: UUID) -> HttpResponse:
    set_off = set_off_for(request.user, id)
    context = {
        "set_off": set_off,
        "is_own": request.user.is_operator == set_off.by_operator,
        "timeline": timeline(set_off),
    }
    return render(request, "billing/setoffs/set_off.html", context)


@page(Permission.SEE_CASES)
def confirm_page(request: Request, id: UUID) -> HttpResponse:
    set_off, title = set_off_for(request.user, id), _("Confirm the set-off")
    services.require_party(request.user)
    facts = {
        "ours": set_off.operators_debt,
        "theirs": set_off.companys_debt,
        "sum": formats.uah(set_off.amount),
    }
    intro = _(
        "The operator's debt for “%(ours)s” and the company's for “%(theirs)s” each fall by %(sum)s UAH today."
    )
    options = {"title": title, "intro": intro % facts, "submit": title, "done": _("The set-off is booked.")}
    return service_page(
        request, Form, services.confirm_set_off, {"set_off": set_off}, back=set_off, **options
    )


@page(Permission.SEE_CASES)
def decline_page(request: Request, id: UUID) -> HttpResponse:
    set_off = set_off_for(request.user, id)
    services.require_party(request.user)
    is_own = request.user.is_operator == set_off.by_operator
    title = _("Withdraw the set-off") if is_own else _("Decline the set-off")
    options = {"title": title, "intro": str(set_off), "submit": title}
    return service_page(
        request, ReasonForm, services.decline_set_off, {"set_off": set_off}, back=set_off, **options
    )


@page(Permission.SETTLE)
def reverse_page(request: Request, id: UUID) -> HttpResponse:
    set_off, title = set_off_for(request.user, id), _("Reverse the set-off")
    intro = _("For a set-off made by mistake. Both debts come back, and the company is told.")
    options = {"title": title, "intro": intro, "submit": title}
    return service_page(
        request, ReasonForm, services.reverse_set_off, {"set_off": set_off}, back=set_off, **options
    )
