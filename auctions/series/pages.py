"""An officer's steps with a series. Its own page, which also shows standing offers, is in `auctions.pages`."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from auctions.series import services
from auctions.series.forms import SeriesForm
from auctions.series.models import Series, State
from auctions.series.selectors import all_series, coming_plans, find_series
from core.accounts.roles import ANYONE, Permission
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate

FORM_TEMPLATE = "auctions/series/form.html"
officer_page = page(Permission.RUN_AUCTIONS)


@page(ANYONE)
def series_list(request: Request) -> HttpResponse:
    shown, now = paginate(request, all_series(), size=20), timezone.now()
    rows = [
        (each, coming_plans(each, now=now, count=1) if each.state == State.RUNNING else []) for each in shown
    ]
    return render(request, "auctions/series/list.html", {"page": shown, "rows": rows})


@officer_page
def start(request: Request) -> HttpResponse:
    def act(settings: Any) -> Series:
        return services.start_series(settings=settings, actor=request.user, now=timezone.now())

    return form_page(
        request, SeriesForm, act=act, title=_("New series"), submit=_("Start the series"), back="series-list",
        intro=_("Everyone will see this pattern, and providers can make standing offers for it."),
        done=_("The series has started."), template=FORM_TEMPLATE,
    )  # fmt: skip


@officer_page
def change(request: Request, id: UUID) -> HttpResponse:
    series = _series_in(request, id, State.RUNNING, State.PAUSED)

    def act(settings: Any) -> Series:
        # A copy, so that a refusal leaves the page's series as it is stored.
        services.change_series(
            series=find_series(id), settings=settings, actor=request.user, now=timezone.now()
        )
        return series

    intro = _("The change holds for delivery from %s. Auctions that are already drafted stay as they are.")
    return form_page(
        request, SeriesForm, act=act, title=_("Change the series"), submit=_("Save"), back=series,
        intro=intro % formats.day(series.next_date), done=_("The series is changed."), template=FORM_TEMPLATE, series=series,
    )  # fmt: skip


@officer_page
def pause(request: Request, id: UUID) -> HttpResponse:
    return _confirm(
        request, _series_in(request, id, State.RUNNING), services.pause_series, submit=_("Pause the series"),
        intro=_("It drafts no auction until you resume it. Those that are already drafted or announced stay."),
    )  # fmt: skip


@officer_page
def resume(request: Request, id: UUID) -> HttpResponse:
    series = _series_in(request, id, State.PAUSED)
    intro = _("Its next auction will be for delivery from %s. Days that the pause has passed get none.")
    coming = coming_plans(series, now=timezone.now(), count=1)
    return _confirm(
        request, series, services.resume_series, submit=_("Resume the series"),
        intro=intro % formats.day(coming[0].first_date) if coming else "",
    )  # fmt: skip


@officer_page
def end(request: Request, id: UUID) -> HttpResponse:
    return _confirm(
        request, _series_in(request, id, State.RUNNING, State.PAUSED), services.end_series, submit=_("End the series"),
        intro=_("This can't be undone. Auctions that are already drafted or announced stay, and get their standing offers."),
    )  # fmt: skip


def _series_in(request: Request, series_id: UUID, *states: State) -> Series:
    """A form that is posted too late keeps its input, so then the refusal is left to the service."""
    series = find_series(series_id)
    if request.method != "POST":
        services.require_state(series, *states)
    return series


def _confirm(
    request: Request, series: Series, step: Callable[..., None], *, submit: str, intro: str
) -> HttpResponse:
    def act(_answers: object) -> Series:
        step(series=series, actor=request.user, now=timezone.now())
        return series

    return form_page(request, act=act, title=f"{submit}: {series}", submit=submit, intro=intro, back=series)
