from typing import NamedTuple

from django.http import Http404

from core.rules.systems import MarketRole, System
from core.systems.selectors import systems_on_now


class SystemState(NamedTuple):
    code: System
    name: str
    roles: list[MarketRole]
    is_on: bool


def system_states() -> list[SystemState]:
    on = systems_on_now()
    return [SystemState(system, system.label, system.roles, system in on) for system in System]


def find_system(code: str) -> SystemState:
    for state in system_states():
        if state.code == code:
            return state
    raise Http404
