from typing import Any

from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.jobs import check_log, export_log
from core.audit.models import AuditEntry
from core.audit.selectors import search
from core.notices.labels import LABELS, label_of
from core.rules.refusals import BadInput
from core.web.access import Request, page
from core.web.forms import DayField, show_refusal
from core.web.paging import paginate


def _event_choices() -> list[tuple[str, Any]]:
    events = [(code, label_of(code)) for code in LABELS if not code.endswith(".reminder")]
    return [("", _("All events")), *sorted(events, key=lambda event: event[1])]


class SearchForm(forms.Form):
    text = forms.CharField(label=_("Person, subject or reason"), required=False, max_length=200)
    event = forms.ChoiceField(label=_("Event"), required=False, choices=_event_choices)
    since = DayField(label=_("From day"), required=False)
    until = DayField(label=_("To day"), required=False)


class HeadForm(forms.Form):
    head = forms.CharField(label=_("A head that you noted earlier"), required=False, max_length=100)


@page(Permission.READ_AUDIT)
def log(request: Request) -> HttpResponseBase:
    form = SearchForm(request.GET)
    if form.is_valid() and "export" in request.GET:
        return export_log(now=timezone.now(), **form.cleaned_data)
    entries = search(**form.cleaned_data) if form.is_valid() else AuditEntry.objects.none().order_by("id")
    context = {"form": form, "page": paginate(request, entries)}
    return render(request, "audit/log.html", context, status=400 if form.errors else 200)


@page(Permission.READ_AUDIT)
def verify(request: Request) -> HttpResponse:
    form, verdict = HeadForm(request.GET), None
    try:
        if form.is_valid():
            verdict = check_log(noted_head=form.cleaned_data["head"], now=timezone.now())
    except BadInput as refusal:
        show_refusal(form, refusal, field="head")
    return render(
        request, "audit/verify.html", {"form": form, "verdict": verdict}, status=200 if verdict else 400
    )
