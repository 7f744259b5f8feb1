from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.layouts.table_page import table_page
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from curtailment.dispatch import forms, services
from curtailment.dispatch.importing import ReadLog, import_log, log_subject, read_log
from curtailment.log.models import ORDERED
from curtailment.log.selectors import command_for
from curtailment.units.selectors import chosen_units


@page(Permission.DISPATCH)
def give_page(request: Request) -> HttpResponse:
    def give(data: dict[str, Any]) -> str:
        units = chosen_units(data.pop("units"), data.pop("technologies"))
        given = services.give_commands(units=units, **data, actor=request.user, now=timezone.now())
        messages.success(request, _("Commands given: %s. The producers have been told.") % len(given))
        return "green-command-list"

    return form_page(
        request,
        forms.CommandForm,
        act=give,
        title=_("Give a command"),
        submit=_("Give a command"),
        back="green-command-list",
        check_first=True,
    )


@page(Permission.DISPATCH)
def import_page(request: Request) -> HttpResponse:
    def take(log: ReadLog, *, bids_exhausted: bool) -> str:
        new = import_log(log=log, bids_exhausted=bids_exhausted, actor=request.user, now=timezone.now())
        counts = {"new": len(new), "known": len(log.commands) - len(new)}
        return _("New commands: %(new)s. Already in the log: %(known)s.") % counts

    return table_page(
        request,
        forms.LogForm,
        log_subject(),
        read=lambda source, choices: read_log(source, choices, now=timezone.now()),
        take=take,
        back="green-command-list",
        intro=_(
            "A row for each command, with the columns unit, starts_at, ends_at and limit_kw, and perhaps force_majeure and given_at. Times without an offset are Kyiv's."
        ),
    )


def _step(request: Request, id: UUID, form: Any, service: Any, title: str, intro: str = "") -> HttpResponse:
    command = command_for(request.user, id)
    initial = {name: getattr(command, name) for name in ORDERED} | {"limit": str(command.limit_kw)}
    options = {"title": f"{title}: {command}", "submit": title, "intro": intro, "initial": initial}
    return service_page(request, form, service, {"command": command}, back=command, **options)


@page(Permission.DISPATCH)
def change_page(request: Request, id: UUID) -> HttpResponse:
    return _step(request, id, forms.ChangeForm, services.change_command, _("Change the command"))


@page(Permission.DISPATCH)
def cancel_page(request: Request, id: UUID) -> HttpResponse:
    intro = _(
        "A cancelled command earns and costs nothing. To release a unit early, change the command's end instead."
    )
    return _step(request, id, forms.ReasonForm, services.cancel_command, _("Cancel the command"), intro)


@page(Permission.DISPATCH)
def failure_page(request: Request, id: UUID) -> HttpResponse:
    return _step(request, id, forms.FailureForm, services.record_failure, _("Record a failure to follow"))


@page(Permission.TRADE, methods=("POST",))
def acknowledge_page(request: Request, id: UUID) -> HttpResponse:
    command = command_for(request.user, id)
    services.acknowledge(command=command, actor=request.user, now=timezone.now())
    return redirect(command)
