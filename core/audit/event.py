from dataclasses import dataclass
from typing import ClassVar

from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Event:
    """A kind of thing that happens. Declare each in an `events.py`; its code is stored for good."""

    code: str
    label: StrOrPromise

    known: ClassVar[dict[str, "Event"]] = {}

    def __post_init__(self) -> None:
        assert self.code not in self.known, f"two events are called {self.code}"
        self.known[self.code] = self

    @classmethod
    def label_of(cls, code: str) -> str:
        return str(cls.known[code].label) if code in cls.known else code
