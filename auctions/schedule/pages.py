from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from auctions.schedule import exports
from auctions.schedule.presentation import page_figures
from auctions.schedule.selectors import Schedule, schedule_for, units_of
from core.accounts.models import User
from core.accounts.roles import Permission
from core.rules.refusals import BadInput, TooLarge
from core.web.access import Request, page
from core.web.forms import DayField, show_refusal

reading_page = page(Permission.SEE_CASES, methods=("GET", "HEAD"))


class ScheduleForm(forms.Form):
    first_date = DayField(label=_("First day"), required=False)
    last_date = DayField(label=_("Last day"), required=False)
    unit = forms.ChoiceField(label=_("Unit"), required=False)

    def __init__(self, *args: Any, reader: User, **options: Any) -> None:
        super().__init__(*args, **options)
        codes = units_of(reader).values_list("code", "code")
        self.fields["unit"].choices = [("", _("All")), *codes]  # type: ignore[attr-defined]


@reading_page
def schedule_page(request: Request) -> HttpResponseBase:
    def show(schedule: Schedule) -> HttpResponse:
        asked = {"first_date": schedule.first_date, "last_date": schedule.last_date, "unit": schedule.unit}
        context = page_figures(schedule, asked, day=request.GET.get("day", ""))
        filters = ScheduleForm(initial=asked, reader=request.user)
        return render(request, "auctions/schedule/page.html", context | {"filters": filters})

    return _answer(request, show)


@reading_page
def csv_download(request: Request) -> HttpResponseBase:
    return _answer(request, lambda schedule: exports.csv_file(schedule, with_marks=True))


@reading_page
def workbook_download(request: Request) -> HttpResponseBase:
    return _answer(request, exports.workbook_file)


@reading_page
def pdf_download(request: Request) -> HttpResponseBase:
    return _answer(request, exports.pdf_file)


def _answer(request: Request, respond: Callable[[Schedule], HttpResponseBase]) -> HttpResponseBase:
    """A choice that can't be served comes back in its form, with the cause."""
    form, context = ScheduleForm(request.GET, reader=request.user), {}
    if form.is_valid():
        try:
            return respond(schedule_for(request.user, now=timezone.now(), **form.cleaned_data))
        except (BadInput, TooLarge) as refusal:
            show_refusal(form, refusal, field="last_date")
            context["offers_csv"] = refusal.code == "period_too_long"
    return render(request, "auctions/schedule/page.html", {"filters": form, **context}, status=400)
