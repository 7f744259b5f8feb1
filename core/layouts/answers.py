"""What a page may ask about one kind of table, and what it was told."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from core.rules.refusals import BadInput
from core.tables import NO_CHOICES, Choices, Layout


@dataclass(frozen=True, kw_only=True)
class Subject:
    kind: str
    title: str
    layout: Layout
    columns: Mapping[str, str]
    """By name, the titles of the columns that a person may point out."""
    scales: Mapping[str, str] = field(default_factory=dict)
    """The units in which its figures may come, the usual one first."""
    units: Sequence[str] = ()
    """Whose a table without a unit column may be, if the page doesn't show that already."""


@dataclass(frozen=True, kw_only=True)
class Answers:
    choices: Choices = NO_CHOICES
    scale: str = ""
    is_right_table: bool = False


NO_ANSWERS = Answers()


class OtherScale(BadInput):
    """The figures seem to be in this one of the subject's scales."""

    scale = ""
