from functools import partial
from typing import Any
from uuid import UUID

from django.forms import Form
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.roles import ANYONE, Permission
from core.deadlines import calendar, feed
from core.deadlines.forms import DayForm, DayRemovalForm, HolidaysForm, MartialLawForm
from core.deadlines.models import CalendarDay
from core.installation.models import OperatorProfile
from core.rules import formats
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate

LENGTHENS = gettext_lazy(
    "A change is for days that haven't begun. It lengthens the running terms that it affects, and never shortens one."
)


def _change_page(
    request: Request, form: type[Form], service: Any, *, title: str, **options: Any
) -> HttpResponse:
    def act(data: dict[str, Any]) -> str:
        service(actor=request.user, now=timezone.now(), **data)
        return "calendar"

    words: dict[str, Any] = {
        "intro": str(LENGTHENS),
        "submit": _("Save"),
        "done": _("The calendar is saved."),
        "template": "settings/calendar_change.html",
    }
    return form_page(request, form, act=act, title=title, back="calendar", **words | options)


@page(Permission.SEE_ALL)
def show_calendar(request: Request) -> HttpResponse:
    days = paginate(request, CalendarDay.objects.order_by("-date"))
    context = {"page": days, "rule": LENGTHENS, "today": kyiv_date(timezone.now())}
    return render(request, "settings/calendar.html", context)


@page(Permission.ADMINISTER)
def add_day(request: Request) -> HttpResponse:
    return _change_page(request, DayForm, calendar.set_day, title=_("Add an exception"), check_first=True)


@page(Permission.ADMINISTER)
def remove_day(request: Request, id: UUID) -> HttpResponse:
    day = get_object_or_404(CalendarDay, pk=id)
    title = _("Remove the exception for %s") % formats.day(day.date)
    remove = partial(calendar.remove_day, day=day)
    return _change_page(request, DayRemovalForm, remove, title=title, submit=_("Remove"), day=day.date)


@page(Permission.ADMINISTER)
def set_holidays(request: Request) -> HttpResponse:
    initial = {"holidays_resume_date": OperatorProfile.load().holidays_resume_date}
    title = _("Public holidays")
    return _change_page(
        request, HolidaysForm, calendar.resume_holidays, title=title, initial=initial, check_first=True
    )


@page(Permission.ADMINISTER)
def set_martial_law(request: Request) -> HttpResponse:
    return _change_page(
        request, MartialLawForm, calendar.end_martial_law, title=_("The Procedure's end"), template="layout/form_page.html",
        intro=_("The Procedure applies until 30 days after martial law ends (clause 1.2). No auction can buy for a later day."),
        initial={"martial_law_end_date": OperatorProfile.load().martial_law_end_date},
    )  # fmt: skip


@page(ANYONE)
def calendar_feed(request: Request, id: UUID, secret: str) -> HttpResponse:
    """Calendar programs can't sign in, so the address is the secret."""
    owner = feed.owner_of(id, secret)
    if owner is None:
        raise Http404
    headers = {"Content-Type": "text/calendar; charset=utf-8", "Cache-Control": "no-store"}
    return HttpResponse(feed.write_feed(owner, now=timezone.now()), headers=headers)
