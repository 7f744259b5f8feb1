from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, ClassVar, TypeVar

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.accounts.roles import Permission
from core.audit.event import Event
from core.rules.terms import Length

Handler = TypeVar("Handler", bound=Callable[..., None])
Finder = TypeVar("Finder", bound=Callable[..., Iterable[Any]])


@dataclass
class Term:
    """A kind of deadline. Declare each in an `events.py`; its code is stored for good."""

    code: str
    title: StrOrPromise
    """What must be done, as an order: "Answer the appeal"."""
    permission: Permission | None
    """Whose task it is, in the deadline's company or else among staff. None for a timer that nobody sees."""
    span: Length | None = None
    """None where the caller gives the instant."""
    lapses: bool = False
    """Its end closes the matter. Otherwise it stays on the list, overdue, until it is met."""
    remind_before: timedelta = timedelta(hours=14)
    """For a term that ends at 24:00, this is 10:00 of its last day."""
    recurs: bool = False
    """A timer that starts itself again for ever. It doesn't keep its system on, and its system stops it."""
    opens_form: bool = False
    """Its address is the step's own form, so those who only watch are led to its subject."""
    progress_is_secret: bool = False
    """The calendar feed, which outside services read, then shows the task even while it asks nothing.

    Its reminders are private, since they go only to those of whom it still asks something.
    """
    handler: Callable[..., None] | None = field(default=None, init=False)
    overdue_handler: Callable[..., None] | None = field(default=None, init=False)
    outage_handler: Callable[..., None] | None = field(default=None, init=False)
    find_idle: Callable[..., Iterable[Any]] | None = field(default=None, init=False)

    known: ClassVar[dict[str, "Term"]] = {}

    def __post_init__(self) -> None:
        assert self.code not in self.known, f"two terms are called {self.code}"
        self.known[self.code] = self
        self.reminder = Event(
            f"{self.code}.reminder",
            format_lazy("{} — {}", _("Due soon"), self.title),
            is_private=self.progress_is_secret,
        )
        self.overdue = Event(f"{self.code}.overdue", format_lazy("{} — {}", _("Overdue"), self.title))

    def on_due(self, handler: Handler) -> Handler:
        """In a `timers.py`: `handler(subject, *, due_at, now)` runs once, with the subject locked."""
        self.handler = handler
        return handler

    def on_overdue(self, handler: Handler) -> Handler:
        """`handler(subject, *, due_at)` runs once, even if the late step comes before the sweep does."""
        self.overdue_handler = handler
        return handler

    def on_outage(self, handler: Handler) -> Handler:
        """`handler(subject, *, at, due_at)` runs when an outage has moved the end from `at` to `due_at`."""
        self.outage_handler = handler
        return handler

    def unless(self, finder: Finder) -> Finder:
        """`finder(deadlines, *, reader, now)` gives those that ask nothing of the reader just now.

        They keep running, but are neither listed nor reminded of.
        """
        self.find_idle = finder
        return finder
