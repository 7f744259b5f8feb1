from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.bank import allocating, services
from billing.bank.forms import ChoicesForm, UploadForm
from billing.bank.models import BankEntry, StatementFile
from billing.bank.placing import Placing, entries_in_full
from billing.bank.proposals import seal_of
from billing.bank.review import review, statements_in
from core.accounts.roles import Permission, require
from core.audit.selectors import timeline
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from core.web.paging import paginate


@page(Permission.SEE_ALL, methods=("GET", "HEAD"))
def list_page(request: Request) -> HttpResponse:
    rows = StatementFile.objects.select_related("file", "created_by").annotate(booked=Count("entries"))
    context = {
        "page": paginate(request, rows.order_by("-created_at")),
        "form": UploadForm(),
        "ready": len(allocating.ready(allocating.allocation_proposals(timezone.now()))),
    }
    return render(request, "billing/bank/list.html", context)


@page(Permission.SETTLE)
def upload_page(request: Request) -> HttpResponse:
    def act(data: dict[str, Any]) -> StatementFile:
        return services.upload_statement(file=data["file"], actor=request.user, now=timezone.now())

    title = _("Upload a bank statement")
    return form_page(
        request, UploadForm, act=act, title=title, submit=_("Upload"), back="bank-statement-list"
    )


@page(Permission.SEE_ALL)
def statement_page(request: Request, id: UUID) -> HttpResponse:
    upload = get_object_or_404(StatementFile.objects.select_related("file"), pk=id)
    if request.method == "POST":
        require(request.user, Permission.SETTLE)
    found = review(statements_in(upload), timezone.now())
    context = {"upload": upload, "statements": found.statements}
    if upload.booked_at:
        rows = paginate(request, entries_in_full().filter(statement=upload), size=100)
        context |= {"page": rows, "placings": [Placing.of(row) for row in rows], "timeline": timeline(upload)}
        return render(request, "billing/bank/booked.html", context)
    return service_page(
        request,
        ChoicesForm,
        services.book_statement,
        {"upload": upload},
        title=str(upload),
        submit=_("Book the statement"),
        back=upload,
        done=_("The statement is booked."),
        template="billing/bank/review.html",
        context=context,
        proposals=found.proposals,
        seal=found.seal,
    )


@page(Permission.SEE_ALL)
def unallocated_page(request: Request) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Permission.SETTLE)
    proposals = allocating.allocation_proposals(timezone.now())

    def act(data: dict[str, Any]) -> str:
        placed = allocating.allocate(**data, actor=request.user, now=timezone.now())
        messages.success(request, _("Sums allocated or set aside: %s.") % formats.number(placed))
        return "unallocated"

    shown = paginate(request, sorted(proposals, key=lambda each: not each.match.proposal.shares), size=200)
    amounts = [each.entry.amount for each in proposals]
    return form_page(
        request,
        ChoicesForm,
        act=act,
        title=_("Unallocated money"),
        submit=_("Allocate as chosen"),
        template="billing/bank/unallocated.html",
        context={
            "page": shown,
            "received": sum(each for each in amounts if each > 0),
            "paid": -sum(each for each in amounts if each < 0),
        },
        proposals=list(shown),
        seal=seal_of(proposals),
        waits_if_doubtful=True,
    )


@page(Permission.SETTLE, methods=("POST",))
def reclaim_page(request: Request, id: UUID) -> HttpResponse:
    entry = get_object_or_404(BankEntry, pk=id)
    allocating.reclaim_entry(entry=entry, actor=request.user, now=timezone.now())
    messages.success(request, _("The entry is now among the unallocated money."))
    return redirect("unallocated")
