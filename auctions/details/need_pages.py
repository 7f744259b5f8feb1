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
from auctions.details.need_sources import copied_need, flat_need, uploaded_need
from auctions.details.officer_pages import (
    amendment_check_page,
    auction_to_change,
    needs_check,
    officer_page,
    save_details,
)
from auctions.rules.need import need_faults
from auctions.rules.steps import HourNeed
from auctions.rules.tables import Warn, read_need
from core.rules.refusals import BadInput, Fault, Refusal
from core.web.access import Request
from core.web.forms import show_refusal


class Source(NamedTuple):
    title: StrOrPromise
    form_class: type[django_forms.Form]
    read: Callable[[dict[str, Any], Warn], list[HourNeed]]


SOURCES = {
    "flat": Source(gettext_lazy("Type it"), forms.FlatNeedForm, lambda answers, _warn: flat_need(**answers)),
    "paste": Source(
        gettext_lazy("Paste from a spreadsheet"),
        forms.PastedNeedForm,
        lambda a, warn: read_need(a["cells"], warn=warn),
    ),
    "upload": Source(
        gettext_lazy("Upload a table"),
        forms.UploadedNeedForm,
        lambda a, warn: uploaded_need(a["file"], warn=warn),
    ),
    "copy": Source(
        gettext_lazy("Copy an earlier auction"),
        forms.CopiedNeedForm,
        lambda answers, _warn: copied_need(**answers),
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
    try:
        if chosen in SOURCES:
            posted = source_forms[chosen] = SOURCES[chosen].form_class(
                request.POST, request.FILES, prefix=chosen
            )
            if posted.is_valid():
                need = _checked(SOURCES[chosen].read(posted.cleaned_data, notes.append), auction)
                grid = NeedGrid(period=_period(need), need=need, is_amendment=is_amendment)
                if request.FILES:  # It was read, so the form mustn't ask for the file again.
                    source_forms[chosen] = SOURCES[chosen].form_class(prefix=chosen)
        elif request.method == "POST":
            posted = grid = NeedGrid(
                request.POST, period=NeedGrid.posted_period(request.POST), is_amendment=is_amendment
            )
            if grid.is_valid() and "change" not in request.POST:
                return _save(request, auction, grid)
    except Refusal as refusal:
        assert posted is not None
        show_refusal(posted, refusal)
    has_errors = bool(posted and posted.errors)
    context = {
        "auction": auction,
        "grid": grid,
        "posted": posted,
        "notes": notes,
        "is_unsaved": chosen in SOURCES and not has_errors,
        "sources": [(name, SOURCES[name].title, form) for name, form in source_forms.items()],
    }
    return render(request, "auctions/details/need.html", context, status=400 if has_errors else 200)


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
