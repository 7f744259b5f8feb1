"""The applicant's task list: where each task stands, and what it still lacks."""

from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.rules.refusals import Fault
from core.rules.systems import usual_roles
from providers.applications.models import Application
from providers.applications.selectors import obstacles, roles_open_to


class Task(NamedTuple):
    route: str
    title: str
    status: str
    colour: str
    faults: list[Fault]


def tasks_of(application: Application) -> list[Task]:
    draft, baseline = application.draft, application.baseline
    faults = obstacles(application, draft)
    titles = {
        "roles": _("Market roles"),
        "company": _("Company's details"),
        "stations": _("Stations"),
        "units": _("Units and their declarations"),
        "signer": _("Signer"),
        "documents": _("Documents"),
    }
    if roles_open_to(application) == draft.roles == usual_roles():
        del titles["roles"]
    if not draft.is_for_reserve:
        del titles["stations"], titles["units"]
    tasks = []
    for name, title in titles.items():
        own = [replace(fault, field=None) for fault in faults if fault.field == name]
        is_untouched = getattr(draft, name) == getattr(baseline, name)
        if own:
            status = (
                (pgettext("task", "Not started"), "")
                if is_untouched
                else (pgettext("task", "Incomplete"), "yellow")
            )
        elif application.is_change:
            status = (
                (pgettext("task", "Unchanged"), "") if is_untouched else (pgettext("task", "Changed"), "blue")
            )
        else:
            status = pgettext("task", "Completed"), "green"
        tasks.append(Task(f"application-{name}", title, *status, own))
    return tasks
