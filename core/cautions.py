"""What a step does beyond what was asked for. A page asks first; the API goes ahead and warns.

A service calls `caution` inside its transaction. It is found out deep in a change, such as an act that a new
price withdraws, so the caller's choice travels in a context variable. A timer has nobody to ask.
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from core.rules.refusals import Fault

_listener: ContextVar[Callable[[list[Fault]], None] | None] = ContextVar("cautions", default=None)


class Question(Exception):
    """Rolls the step back, until it is sent again with `consent`."""

    def __init__(self, cautions: list[Fault]) -> None:
        super().__init__(*map(str, cautions))
        self.cautions = cautions

    @property
    def consent(self) -> list[str]:
        return [_digest(each) for each in self.cautions]


def caution(faults: Iterable[Fault]) -> None:
    if (listener := _listener.get()) and (found := list(faults)):
        listener(found)


@contextmanager
def noting() -> Iterator[list[Fault]]:
    """Collect the cautions, and stop for none."""
    noted: list[Fault] = []
    with _listening(noted.extend):
        yield noted


@contextmanager
def asking(consent: Iterable[str]) -> Iterator[None]:
    """Raise `Question` at a caution that the person hasn't agreed to in these very words."""
    agreed, seen = set(consent), list[Fault]()

    def ask(found: list[Fault]) -> None:
        seen.extend(found)
        if not agreed.issuperset(map(_digest, found)):
            raise Question(seen)

    with _listening(ask):
        yield


@contextmanager
def together() -> Iterator[None]:
    """Make one question of all the cautions inside."""
    with noting() as noted:
        yield
    caution(noted)


@contextmanager
def _listening(listener: Callable[[list[Fault]], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def _digest(fault: Fault) -> str:
    return hashlib.sha256(str(fault).encode()).hexdigest()[:16]
