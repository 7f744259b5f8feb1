"""Which systems are on, and which of them are a person's."""

from time import monotonic
from typing import Any

from django.conf import settings

from core.db.sql import select
from core.rules.systems import System, in_order, systems_for
from core.systems.models import Switch

_recent: list[tuple[float, frozenset[System]]] = []


def systems_on_now() -> frozenset[System]:
    """From the database, for a step that must not act on a system just switched off."""
    chosen = {switch.system: switch.is_on for switch in select(Switch, "SELECT * FROM core_switch")}
    return frozenset(system for system in System if chosen.get(system, system == System.RESERVE))


def systems_on() -> frozenset[System]:
    """Every request asks, so a process keeps the answer for as long as it keeps a shared page."""
    if not settings.SHARED_PAGE_SECONDS:
        return systems_on_now()
    now = monotonic()
    for until, systems in _recent[:]:
        if now < until:
            return systems
    systems = systems_on_now()
    _recent[:] = [(now + settings.SHARED_PAGE_SECONDS, systems)]
    return systems


def forget_switches() -> None:
    _recent.clear()


def roles_on_offer() -> list[str]:
    """The market roles of the systems that are on."""
    return in_order(role for system in systems_on() for role in system.roles)


def systems_of(user: Any) -> frozenset[System]:
    """Those that are on, and for a company's people only those of its roles. `user` may be anonymous or None."""
    company = getattr(user, "company", None)
    return systems_on() & systems_for(company.roles) if company else systems_on()
