"""We hold amendments to the Market Rules and not their base text, so each rule says what it rests on."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from operator import attrgetter
from typing import NamedTuple, TypeVar

from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled
from core.rules.trading_time import FIRST_DATE


class Basis(Labelled):
    TEXT = "text", gettext_noop("Text of the Rules")
    READING = "reading", gettext_noop("Our reading")
    """Our decision where the text is unclear or silent."""
    RECONSTRUCTION = "reconstruction", gettext_noop("Reconstruction")
    """Our best account of a rule that we haven't seen."""


class Note(NamedTuple):
    """A sentence that goes with a result."""

    basis: Basis
    text: str

    def __str__(self) -> str:
        return f"{self.basis.label}: {self.text}"


@dataclass(frozen=True, kw_only=True)
class Dated:
    """Constants as they stand from a day on. An amendment adds a set, so that earlier days keep theirs."""

    since: date = FIRST_DATE
    """The amendments that we hold carry no dates, so the first set covers every day."""


Constants = TypeVar("Constants", bound=Dated)


def in_force(history: Sequence[Constants], day: date) -> Constants:
    return max((constants for constants in history if constants.since <= day), key=attrgetter("since"))
