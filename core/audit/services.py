"""A change, its audit entry and its notices share one transaction."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, TypeVar

from django.db import connection, models

from core.accounts.models import User
from core.audit.event import Event
from core.audit.models import AuditEntry
from core.db.subjects import subject_type
from core.notices.figures import Figures
from core.notices.services import send_notices

Listener = TypeVar("Listener", bound=Callable[..., None])
_listeners: dict[str, list[Callable[..., None]]] = defaultdict(list)


def on_recorded(*events: Event) -> Callable[[Listener], Listener]:
    """In a `timers.py`, to follow a subject below: `listener(subject, *, now)` runs in the event's transaction."""

    def listen(listener: Listener) -> Listener:
        for event in events:
            _listeners[event.code].append(listener)
        return listener

    return listen


def record(
    event: Event,
    *,
    subject: models.Model,
    actor: User | None,
    now: datetime,
    reason: str = "",
    details: dict[str, Any] | None = None,
    notify: Iterable[User] = (),
    due_at: datetime | None = None,
    figures: Figures | None = None,
) -> None:
    """Log the event and tell `notify` of it, with `due_at` as the end of their next term.

    `actor` is None for a timer. `str(subject)` is stored, so it should read the same in both languages.
    """
    assert connection.in_atomic_block, "record an event in the transaction of its change"
    assert not event.is_private, "staff read the log"
    entry = AuditEntry(
        at=now,
        event=event.code,
        actor=actor,
        actor_label=str(actor or ""),
        subject_type=subject_type(subject),
        subject_id=str(subject.pk),
        subject_label=str(subject),
        reason=reason,
        details=details or {},
    )
    entry.tag = entry.true_tag()
    entry.save()
    send_notices(
        event.code, to=notify, subject=subject, now=now, reason=reason, due_at=due_at, figures=figures
    )
    for listener in _listeners.get(event.code, ()):
        listener(subject, now=now)
