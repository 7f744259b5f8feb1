"""Matches as a person sees them, and the options that the person chooses."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.rules.bank.books import Action, Books, Certainty, Match, Option
from billing.rules.bank.matching import Matcher
from billing.rules.bank.statement import Entry
from core.rules import formats
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder


class Choice(NamedTuple):
    option: Option
    label: str


@dataclass(frozen=True)
class Proposal:
    id: str
    entry: Entry
    match: Match
    choices: list[Choice]

    @property
    def field(self) -> str:
        """Names it in a form, and in a fault."""
        return f"choices.{self.id}"

    def doubted(self, doubt: str) -> "Proposal":
        match = replace(self.match, certainty=Certainty.DOUBTFUL, doubts=(doubt, *self.match.doubts))
        return replace(self, match=match)


def propose(entries: Mapping[str, Entry], books: Books) -> list[Proposal]:
    matcher, labels = Matcher(books), {claim.case: claim.label for claim in books.claims}
    matches = [(id, entry, matcher.match(entry, id)) for id, entry in entries.items()]
    others = {each.id: each.entry for each in (*books.booked, *books.unallocated)} | dict(entries)
    return [
        Proposal(
            id, entry, match, [Choice(each, _label(each, entry, labels, others)) for each in match.options]
        )
        for id, entry, match in matches
    ]


def _label(option: Option, entry: Entry, labels: Mapping[str, str], others: Mapping[str, Entry]) -> str:
    if option.action == Action.KEEP:
        return _("Keep as unallocated")
    if option.action == Action.IGNORE:
        return _("Other business: don't book")
    if option.action in (Action.REVERSE, Action.CANCEL):
        other = others[option.targets[0]]
        which = formats.day(other.date) + (f" (№ {other.document})" if other.document else "")
        if option.action == Action.REVERSE:
            return _("Reverse the entry of %s and its payments") % which
        facts = {"sum": formats.uah(min(abs(entry.amount), abs(other.amount))), "entry": which}
        return _("Cancel out %(sum)s UAH against the entry of %(entry)s") % facts
    cases = "; ".join(
        labels[case] if amount == entry.amount else f"{labels[case]} ({formats.uah(abs(amount))})"
        for case, amount in option.shares
    )
    return (_("Already recorded: %s") if option.action == Action.LINK else _("Payment: %s")) % cases


def seal_of(proposals: Iterable[Proposal]) -> str:
    """Changes with anything that a choice would book."""
    facts = [
        (each.id, each.entry.amount, [(option.key, option.shares) for option in each.match.options])
        for each in proposals
    ]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def chosen_options(
    proposals: Sequence[Proposal], choices: Mapping[str, str], seal: str | None
) -> dict[str, Option]:
    """By the proposals' ids. With a `seal`, the proposals must still be those that the person saw."""
    if seal is not None and seal != seal_of(proposals):
        raise OutOfOrder(
            "proposals_changed", _("The debts have changed since you saw these proposals. Check them again.")
        )
    offered = {each.id: {option.key: option for option in each.match.options} for each in proposals}
    for id, key in choices.items():
        if key not in offered.get(id, ()):
            raise invalid(
                f"choices.{id}", _("This isn't one of the options for it now."), code="no_such_option"
            )
    return {id: offered[id][key] for id, key in choices.items()}
