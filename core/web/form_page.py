"""The round trip of a form: show it, check it, call one service, and keep the input if that refuses."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.contrib import messages
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.rules.refusals import Refusal
from core.web.access import Request
from core.web.forms import show_refusal
from core.web.questions import asking_first

Outcome = HttpResponse | models.Model | str


def form_page(
    request: HttpRequest,
    form_class: type[forms.BaseForm] = forms.Form,
    *,
    act: Callable[[dict[str, Any]], Outcome],
    title: str,
    submit: str,
    back: models.Model | str | None = None,
    intro: str = "",
    done: str = "",
    check_first: bool = False,
    template: str = "layout/form_page.html",
    context: dict[str, Any] | None = None,
    **form_options: Any,
) -> HttpResponse:
    """`act` takes the cleaned data and returns where to go next, or a response of its own.

    `check_first` shows the answers back before acting. No page can hold a file, so optional uploads are then
    chosen on the check page. With no `form_class`, the page only asks for confirmation.
    """
    is_post = request.method == "POST"
    form = form_class(request.POST, request.FILES, **form_options) if is_post else form_class(**form_options)

    def take_step() -> HttpResponse:
        outcome = act(form.cleaned_data)
        if done:
            messages.success(request, done)
        return outcome if isinstance(outcome, HttpResponse) else redirect(outcome)  # type: ignore[arg-type]

    status, checking = 200, False
    if is_post and "change" not in request.POST:
        if not form.is_valid():
            status = 400
        elif check_first and "confirmed" not in request.POST:
            checking = True
        else:
            try:
                return asking_first(request, take_step, title=title)
            except Refusal as refusal:
                show_refusal(form, refusal)
                status = refusal.status
    uploads = [field for field in form if check_first and isinstance(field.field, forms.FileField)]
    if status != 200 and form.errors and form.errors.keys() <= {field.name for field in uploads}:
        checking = True
    frame = {"form": form, "title": title, "submit": submit, "intro": intro, "back": back}
    steps = {"check_first": check_first, "checking": checking, "uploads": uploads}
    return render(request, template, frame | steps | (context or {}), status=status)


def service_page(
    request: Request,
    form_class: type[forms.Form],
    service: Callable[..., object],
    subject: Mapping[str, Any] | None = None,
    *,
    back: models.Model | str,
    **options: Any,
) -> HttpResponse:
    """A form whose fields are a service's arguments, and which returns to where it came from."""

    def act(data: dict[str, Any]) -> models.Model | str:
        service(**(subject or {}), **data, actor=request.user, now=timezone.now())
        return back

    return form_page(request, form_class, act=act, back=back, **{"done": _("Saved."), **options})
