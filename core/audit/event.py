from dataclasses import dataclass

from django_stubs_ext import StrOrPromise

from core.notices.labels import LABELS, OUTCOMES, PRIVATE, TERMS, Outcome


@dataclass(frozen=True)
class Event:
    """A kind of thing that happens. Declare each in an `events.py`; its code is stored for good."""

    code: str
    label: StrOrPromise
    term: StrOrPromise | None = None
    """Names the term whose end its notices give: "The appeal period"."""
    outcome: Outcome | None = None
    """Words its notices' figures."""
    is_private: bool = False
    """That it happened is its readers' secret. It is told by `send_notices`, and no log or list of mail has it."""

    def __post_init__(self) -> None:
        assert self.code not in LABELS, f"two events are called {self.code}"
        LABELS[self.code] = self.label
        if self.term is not None:
            TERMS[self.code] = self.term
        if self.outcome:
            OUTCOMES[self.code] = self.outcome
        if self.is_private:
            PRIVATE.add(self.code)
