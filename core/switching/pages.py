from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.switching.selectors import find_system, system_states
from core.switching.services import switch_system
from core.web.access import Request, page
from core.web.form_page import form_page


@page(Permission.SEE_ALL)
def systems(request: Request) -> HttpResponse:
    return render(request, "settings/systems.html", {"states": system_states()})


@page(Permission.ADMINISTER)
def switch(request: Request, system: str, is_on: bool) -> HttpResponse:
    state = find_system(system)

    def act(data: dict[str, Any]) -> str:
        switch_system(system=state.code, is_on=is_on, actor=request.user, now=timezone.now())
        return "systems"

    if is_on:
        verb, done = _("Switch on"), _("The system is on.")
        intro = _("Companies can then apply for its market roles. Only staff and those that have one see it.")
    else:
        verb, done = _("Switch off"), _("The system is off.")
        intro = _(
            "Its pages and API routes, the public ones too, will be gone for everybody. Its data and the companies' roles are kept, and come back when you switch it on."
        )
    return form_page(
        request, act=act, title=f"{verb}: {state.name}", intro=intro, submit=verb, done=done, back="systems"
    )
