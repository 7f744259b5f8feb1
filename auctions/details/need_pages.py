"""Giving an auction its need: typed, pasted, uploaded or copied, and always seen in the grid before it is saved."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from django import forms as django_forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from auctions.details import forms
from auctions.details.drafts import Details
from auctions.details.models import Auction
from auctions.details.need_grid import NeedGrid
from auctions.details.need_sources import asked_need, copied_need, flat_need
from auctions.details.officer_pages import (
    amendment_check_page,
    auction_to_change,
    needs_check,
    officer_page,
    save_details,
)
from auctions.rules.need import need_faults
from auctions.rules.steps import HourNeed
from auctions.rules.tables import Warn
from core.layouts.dialog import Unclear, carries_table
from core.rules.refusals import BadInput, Fault, Refusal
from core.web.access import Request
from core.web.forms import show_refusal


class Source(NamedTuple):
    title: StrOrPromise
    form_class: type[django_forms.Form]
    read: Callable[[Request, dict[str, Any], Warn], list[HourNeed]]


_KEPT = ("source", "first_date", "last_date")
SOURCES = {
    "flat": Source(
        gettext_lazy("Type it"), forms.FlatNeedForm, lambda _request, answers, _warn: flat_need(**answers)
    ),
    "paste": Source(
        gettext_lazy("Paste from a spreadsheet"),
        forms.PastedNeedForm,
        lambda request, answers, warn: asked_need(request, answers["cells"], warn=warn),
    ),
    "upload": Source(
        gettext_lazy("Upload a table"),
        forms.UploadedNeedForm,
        lambda request, answers, warn: asked_need(request, answers["file"].read(), warn=warn),
    ),
    "copy": Source(
        gettext_lazy("Copy an earlier auction"),
        forms.CopiedNeedForm,
        lambda _request, answers, _warn: copied_need(**answers),
    ),
}


@officer_page
def edit_need(request: Request, id: UUID) -> HttpResponse:
    auction = auction_to_change(request, id)
    is_amendment, chosen = bool(auction.published_at), request.POST.get("source", "")
    source_forms = {name: source.form_class(prefix=name) for name, source in SOURCES.items()}
    if not Auction.objects.filter(first_date__isnull=False).exists():
        del source_forms["copy"]
    grid = NeedGrid(period=_period(auction.need), need=auction.need, is_amendment=is_amendment)
    notes: list[Fault] = []
    posted: django_forms.Form | None = None
    need: list[HourNeed] | None = None
    try:
        if chosen in SOURCES and carries_table(request.POST):
            need = _checked(asked_need(request, None, warn=notes.append), auction)
        elif chosen in SOURCES:
            posted = source_forms[chosen] = SOURCES[chosen].form_class(
                request.POST, request.FILES, prefix=chosen
            )
            if posted.is_valid():
                need = _checked(SOURCES[chosen].read(request, posted.cleaned_data, notes.append), auction)
                if request.FILES:  # It was read, so the form mustn't ask for the file again.
                    source_forms[chosen] = SOURCES[chosen].form_class(prefix=chosen)
        elif request.method == "POST":
            posted = grid = NeedGrid(
                request.POST, period=NeedGrid.posted_period(request.POST), is_amendment=is_amendment
            )
            if request.POST.get("pasted") or carries_table(request.POST):
                table = asked_need(request, request.POST.get("pasted"), warn=notes.append)
                need = _checked(grid.with_days_of(table), auction)
            elif grid.is_valid() and "change" not in request.POST:
                return _save(request, auction, grid)
    except Unclear as unclear:
        kept = {name: value for name, value in request.POST.items() if name in grid.fields or name in _KEPT}
        page = {"unclear": unclear, "kept": kept, "about": auction, "back": request.path}
        return render(request, "parts/table_layout_page.html", page, status=unclear.status)
    except Refusal as refusal:
        posted = posted or django_forms.Form({})
        show_refusal(posted, refusal)
    if need is not None:
        posted, grid = None, NeedGrid(period=_period(need), need=need, is_amendment=is_amendment)
        grid.initial["reason"] = request.POST.get("reason")
    context = {
        "auction": auction,
        "grid": grid,
        "posted": posted,
        "notes": notes,
        "is_unsaved": need is not None,
        "sources": [(name, SOURCES[name].title, form) for name, form in source_forms.items()],
    }
    return render(
        request, "auctions/details/need.html", context, status=400 if posted and posted.errors else 200
    )


def _save(request: Request, auction: Auction, grid: NeedGrid) -> HttpResponse:
    details, reason = Details(need=_checked(grid.need(), auction)), grid.cleaned_data.get("reason", "")
    if needs_check(request, auction):
        return amendment_check_page(request, auction, details, reason=reason)
    save_details(request, auction, details, reason=reason)
    messages.success(
        request, _("The amendment is published.") if auction.published_at else _("The need is saved.")
    )
    return redirect(auction)


def _period(need: list[HourNeed]) -> tuple[date, date] | None:
    return (min(need).date, max(need).date) if need else None


def _checked(need: list[HourNeed], auction: Auction) -> list[HourNeed]:
    if not need:
        raise BadInput("no_need", _("Give the need for at least one hour."))
    if faults := need_faults(need, auction.edition):
        raise BadInput("invalid", _("The need was not taken."), faults=faults)
    return need
