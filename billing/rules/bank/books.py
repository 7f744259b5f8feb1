"""What the operator's books hold when entries are matched. Sums have a statement's signs: out is negative."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from billing.rules.bank.statement import Entry


@dataclass(frozen=True, kw_only=True)
class Company:
    id: str
    name: str
    edrpou: str
    ibans: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One case: what its documents are numbered, and the money that can move on it now."""

    case: str
    company: str
    label: str
    numbers: tuple[str, ...]
    """Of its acts and invoices."""
    due: int = 0
    act_sums: tuple[int, ...] = ()
    """What `due` is made of."""


@dataclass(frozen=True, kw_only=True)
class Typed:
    """A payment that was recorded by hand, and that no statement has shown yet."""

    id: str
    case: str
    amount: int
    date: date
    reference: str


@dataclass(frozen=True, kw_only=True)
class Ordered:
    """A line of a payment order that no statement has shown yet."""

    id: str
    case: str
    amount: int
    order: str
    is_cancelled: bool = False


class Share(NamedTuple):
    case: str
    amount: int


@dataclass(frozen=True, kw_only=True)
class Booked:
    """An earlier entry, which the bank may yet reverse, or what is unallocated of one."""

    id: str
    entry: Entry
    company: str | None = None
    shares: tuple[Share, ...] = ()


@dataclass(kw_only=True)
class Books:
    companies: list[Company] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    """Oldest first."""
    typed: list[Typed] = field(default_factory=list)
    ordered: list[Ordered] = field(default_factory=list)
    booked: list[Booked] = field(default_factory=list)
    unallocated: list[Booked] = field(default_factory=list)
    """Given when these sums are themselves what is matched. They may cancel out, but reverse nothing."""
    outsiders: set[str] = field(default_factory=set)
    """Accounts whose entries were marked as other business."""


class Action(StrEnum):
    PAY = "pay"
    LINK = "link"
    REVERSE = "reverse"
    CANCEL = "cancel"
    KEEP = "keep"
    IGNORE = "ignore"


@dataclass(frozen=True)
class Option:
    """One way to book an entry. What its shares leave over is kept as unallocated."""

    action: Action
    shares: tuple[Share, ...] = ()
    targets: tuple[str, ...] = ()
    """The typed payments that it links, the entry that it reverses, or the sum that it cancels out."""

    @property
    def key(self) -> str:
        return ":".join([self.action, *(self.targets or (share.case for share in self.shares))])


class Certainty(StrEnum):
    SURE = "sure"
    DOUBTFUL = "doubtful"
    NONE = "none"


@dataclass(frozen=True, kw_only=True)
class Match:
    options: tuple[Option, ...]
    """The first is the one proposed."""
    certainty: Certainty
    company: str | None = None
    holder: str | None = None
    """The company, if the counterparty's own code or account says so."""
    grounds: tuple[str, ...] = ()
    """What agrees, in a word each."""
    doubts: tuple[str, ...] = ()
    ordered: Ordered | None = None
    other_lines: tuple[Ordered, ...] = ()
    """The orders' lines that its other options would carry out."""

    @property
    def proposal(self) -> Option:
        return self.options[0]
