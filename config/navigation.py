"""The main menu, and what else the frame of every page shows."""

from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.accounts.roles import ANYONE, SIGNED_IN, Access, Permission, allows
from core.deadlines.models import Deadline
from core.installation.models import OperatorProfile
from core.notices.models import Notice
from core.rules.systems import System, systems_for, usual_roles
from core.systems.packages import subject_types, system_of_route
from core.systems.selectors import roles_on_offer, systems_of, systems_on
from core.web.menu import Group, sections


class Link(NamedTuple):
    """It is shown to those who have its access and its route's system."""

    label: StrOrPromise
    route: str
    access: Access
    group: Group = Group.RESERVE


MAIN = [
    Link(_("Auctions"), "auction-list", ANYONE),
    Link(_("Market"), "market-overview", ANYONE),
    Link(_("Pre-default and default"), "balancing-defaulters", ANYONE, Group.BALANCING),
    Link(_("Energy curtailed"), "curtailment-summary", ANYONE, Group.CURTAILMENT),
    Link(_("Register"), "register", ANYONE, Group.PARTICIPANTS),
    Link(_("Verify"), "verify", ANYONE, Group.HELP),
    Link(_("Help"), "help", ANYONE, Group.HELP),
]

WORK = [
    Link(_("To do"), "home", Permission.SEE_CASES, Group.START),
    Link(_("Series"), "series-list", Permission.SEE_CASES),
    Link(_("Schedule"), "schedule", Permission.SEE_CASES),
    Link(_("Company"), "company", Permission.SEE_COMPANY, Group.ORGANISATION),
    Link(_("Colleagues"), "colleagues", Permission.SEE_COMPANY, Group.ORGANISATION),
    Link(_("Applications"), "application-list", Permission.SEE_ALL, Group.PARTICIPANTS),
    Link(_("Providers"), "provider-list", Permission.SEE_ALL, Group.PARTICIPANTS),
    Link(_("Cross-sections"), "cross-section-list", Permission.SEE_ALL),
    Link(_("Appeals"), "appeal-list", Permission.SEE_CASES),
    Link(_("Settlement"), "settlement-list", Permission.SEE_CASES),
    Link(_("Our results"), "settlement-performance", Permission.SEE_COMPANY),
    Link(_("Units and telemetry"), "monitoring-units", Permission.SEE_CASES, Group.MONITORING),
    Link(_("Reports and acts"), "monitoring-decades", Permission.SEE_CASES, Group.MONITORING),
    Link(_("Grid frequency"), "monitoring-frequency", Permission.SEE_ALL, Group.MONITORING),
    Link(_("Account A-D"), "monitoring-account", Permission.SEE_ALL, Group.MONITORING),
    Link(_("Rules and terms"), "monitoring-rules", Permission.SEE_CASES, Group.MONITORING),
    Link(_("Board"), "balancing-board", Permission.SEE_ALL, Group.BALANCING),
    Link(_("Parties and escrow"), "balancing-party-list", Permission.SEE_CASES, Group.BALANCING),
    Link(_("Reports"), "balancing-report-list", Permission.SEE_CASES, Group.BALANCING),
    Link(_("Guarantees"), "balancing-limits", Permission.SEE_CASES, Group.BALANCING),
    Link(_("Corrections"), "balancing-correction-list", Permission.SEE_CASES, Group.BALANCING),
    Link(_("Commands"), "green-command-list", Permission.SEE_CASES, Group.CURTAILMENT),
    Link(_("Claims and acts"), "green-month-list", Permission.SEE_CASES, Group.CURTAILMENT),
    Link(_("Green units"), "green-unit-list", Permission.SEE_CASES, Group.CURTAILMENT),
    Link(_("Account A-I"), "curtailment-account", Permission.SEE_ALL, Group.CURTAILMENT),
    Link(_("Desk"), "desk", Permission.SEE_CASES, Group.MONEY),
    Link(_("Balances"), "balances", Permission.SEE_CASES, Group.MONEY),
    Link(_("Bank"), "bank-statement-list", Permission.SEE_ALL, Group.MONEY),
    Link(_("Prices"), "settlement-prices", Permission.SEE_ALL, Group.MONEY),
    Link(_("Reports"), "settlement-reports", Permission.SEE_ALL),
    Link(_("Audit log"), "audit-log", Permission.READ_AUDIT, Group.ORGANISATION),
    Link(_("Settings"), "operator-settings", Permission.SEE_ALL, Group.ORGANISATION),
]


def frame(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    systems = _systems_in_menu(user)
    links = [
        link
        for link in [*MAIN, *WORK]
        if allows(user, link.access) and system_of_route(link.route) in {None, *systems}
    ]
    return {
        "menu": lambda: sections(links, path=request.path),
        "systems": {system.value: True for system in systems},
        "shows_roles": roles_on_offer() != usual_roles(),
        "operator": SimpleLazyObject(OperatorProfile.load),
        "unread_notices": Notice.objects.filter(user=user, read_at=None).count
        if allows(user, SIGNED_IN)
        else 0,
        "is_demo": settings.DEMO,
    }


def _systems_in_menu(user: Any) -> set[System]:
    """That of a role which the company has given up stays while it has tasks there."""
    systems = set(systems_of(user))
    if (company := getattr(user, "company", None)) and company.former_roles:
        tasks = company.deadlines.filter(state=Deadline.State.RUNNING)
        left = (systems_for(company.former_roles) & systems_on()) - systems
        systems |= {each for each in left if tasks.filter(subject_type__in=subject_types([each])).exists()}
    return systems
