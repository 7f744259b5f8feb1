from dataclasses import dataclass

from django_stubs_ext import StrOrPromise

from core.notices.labels import LABELS, OUTCOMES, TERMS, Outcome


@dataclass(frozen=True)
class Event:
    """A kind of thing that happens. Declare each in an `events.py`; its code is stored for good."""

    code: str
    label: StrOrPromise
    term: StrOrPromise | None = None
    """Names the term whose end its notices give: "The appeal period"."""
    outcome: Outcome | None = None
    """Words its notices' figures."""

    def __post_init__(self) -> None:
        assert self.code not in LABELS, f"two events are called {self.code}"
        LABELS[self.code] = self.label
        if self.term is not None:
            TERMS[self.code] = self.term
        if self.outcome:
            OUTCOMES[self.code] = self.outcome
