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
from curtailment.dispatch.entering import require_standing
from curtailment.dispatch.importing import ReadLog, import_log, log_subject, read_log
from curtailment.log.models import Command
from curtailment.log.selectors import command_for, given_with
from curtailment.units.selectors import chosen_units


@page(Permission.DISPATCH)
def give_page(request: Request) -> HttpResponse:
    def give(data: dict[str, Any]) -> str:
        units = chosen_units(data.pop("units"), data.pop("technologies"), data["starts_at"])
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
        template="curtailment/give.html",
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
        template="curtailment/table.html",
        back="green-command-list",
        intro=_("A row for each command. One that is already in the log is passed over."),
    )


def _step(
    request: Request, command: Command, form: Any, service: Any, title: str, /, **options: Any
) -> HttpResponse:
    require_standing(command)
    options |= {"title": f"{title}: {command}", "submit": title}
    return service_page(request, form, service, {"command": command}, back=command, **options)


@page(Permission.DISPATCH)
def change_page(request: Request, id: UUID) -> HttpResponse:
    command = command_for(request.user, id)
    options = {"command": command, "alike": given_with(command).count()}
    return _step(
        request, command, forms.ChangeForm, services.change_command, _("Change the command"), **options
    )


@page(Permission.DISPATCH)
def cancel_page(request: Request, id: UUID) -> HttpResponse:
    command = command_for(request.user, id)
    intro = _(
        "A cancelled command earns and costs nothing. To release a unit early, change the command's end instead."
    )
    options = {"intro": intro, "alike": given_with(command).count()}
    return _step(
        request, command, forms.ReasonForm, services.cancel_command, _("Cancel the command"), **options
    )


@page(Permission.DISPATCH)
def failure_page(request: Request, id: UUID) -> HttpResponse:
    command, title = command_for(request.user, id), _("Record a failure to follow")
    return _step(request, command, forms.FailureForm, services.record_failure, title)


@page(Permission.TRADE, methods=("POST",))
def acknowledge_page(request: Request, id: UUID) -> HttpResponse:
    command = command_for(request.user, id)
    services.acknowledge(command=command, actor=request.user, now=timezone.now())
    return redirect(command)
