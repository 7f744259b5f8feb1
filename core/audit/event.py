from dataclasses import dataclass

from django_stubs_ext import StrOrPromise

from core.notices.labels import LABELS


@dataclass(frozen=True)
class Event:
    """A kind of thing that happens. Declare each in an `events.py`; its code is stored for good."""

    code: str
    label: StrOrPromise

    def __post_init__(self) -> None:
        assert self.code not in LABELS, f"two events are called {self.code}"
        LABELS[self.code] = self.label
