"""What a change of the Register means for what its units have sold. The apps above say, by listening here."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import TypeVar

from core.cautions import caution
from core.rules.refusals import Fault
from providers.register.models import Provider
from providers.rules.dossier import Dossier

Listener = TypeVar("Listener", bound=Callable[..., list[Fault]])
_listeners: list[Callable[..., list[Fault]]] = []


def on_less_capacity(listener: Listener) -> Listener:
    """In a `timers.py`: `listener(provider, left_mw, *, now, is_done)` gives the cautions.

    `left_mw` is each unit's Pmax after the change, by code. Once the change `is_done`, it tells whom it must.
    """
    _listeners.append(listener)
    return listener


def follow_capacity(provider: Provider, left_mw: Mapping[str, int], *, now: datetime, is_done: bool) -> None:
    if left_mw:
        caution([fault for each in _listeners for fault in each(provider, left_mw, now=now, is_done=is_done)])


def lowered_capacity(before: Dossier, after: Dossier) -> dict[str, int]:
    """By code, the new Pmax of each unit that has less. A retired one has 0."""
    left = {unit.code: unit.pmax_mw for unit in after.active_units}
    lowered = {unit.code: (left.get(unit.code, 0), unit.pmax_mw) for unit in before.active_units}
    return {code: now_mw for code, (now_mw, then_mw) in lowered.items() if now_mw < then_mw}
