from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.rules.trading_time import DAY, kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate
from providers.inquiries import services
from providers.inquiries.filters import InquiryFilter
from providers.inquiries.forms import AnswerForm, InquiryForm
from providers.inquiries.models import Inquiry
from providers.inquiries.selectors import earliest_due_at, inquiries_for
from providers.register.selectors import providers_under_contract


@page(Permission.SEE_ALL)
def inquiry_list(request: Request) -> HttpResponse:
    rows = InquiryFilter(request.GET, inquiries_for(request.user)).qs
    context = {"page": paginate(request, rows), "now": timezone.now()}
    return render(request, "providers/inquiry_list.html", context)


@page(Permission.KEEP_REGISTER)
def ask(request: Request) -> HttpResponse:
    if not providers_under_contract().exists():
        messages.info(request, _("The Register has no provider to ask yet."))
        return redirect("inquiry-list")

    def act(data: dict[str, Any]) -> Inquiry | str:
        inquiries = services.request_information(actor=request.user, now=timezone.now(), **data)
        return inquiries[0] if len(inquiries) == 1 else "inquiry-list"

    return form_page(
        request,
        InquiryForm,
        act=act,
        title=_("Request information"),
        submit=_("Send the request"),
        back="inquiry-list",
        done=_("The request is sent."),
        check_first=True,
        initial={
            "providers": request.GET.getlist("provider") or providers_under_contract(),
            "last_date": kyiv_date(earliest_due_at(timezone.now())) - DAY,
        },
    )


@page(Permission.SEE_CASES)
def detail(request: Request, id: UUID) -> HttpResponse:
    inquiry, now = get_object_or_404(inquiries_for(request.user), pk=id), timezone.now()

    def act(data: dict[str, Any]) -> Inquiry:
        services.answer_inquiry(inquiry=inquiry, actor=request.user, now=now, **data)
        return inquiry

    return form_page(
        request,
        AnswerForm,
        act=act,
        title=inquiry.subject,
        submit=_("Send the answer"),
        done=_("The answer is sent."),
        template="providers/inquiry.html",
        context={"inquiry": inquiry, "timeline": timeline(inquiry), "now": now},
    )


@page(Permission.KEEP_REGISTER)
def withdraw(request: Request, id: UUID) -> HttpResponse:
    inquiry = get_object_or_404(Inquiry, pk=id)

    def act(data: dict[str, Any]) -> Inquiry:
        services.withdraw_inquiry(inquiry=inquiry, actor=request.user, now=timezone.now())
        return inquiry

    return form_page(
        request,
        act=act,
        title=_("Withdraw “%s”") % inquiry.subject,
        intro=_("The provider is told that it needn't answer."),
        submit=_("Withdraw"),
        back=inquiry,
        done=_("The request is withdrawn."),
    )
