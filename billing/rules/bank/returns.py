"""Which opposite entries an entry may be the return of."""

from collections.abc import Sequence

from billing.rules.bank.books import Booked
from billing.rules.bank.evidence import Evidence
from billing.rules.bank.mentions import mentions
from billing.rules.bank.statement import Entry, same_account
from core.tables.texts import words

_RETURN_WORDS = tuple(map(words, ("повернен", "сторно", "возврат", "return", "revers")))
_MOST_OFFERED = 5


def originals(entry: Entry, found: Evidence, opposite: Sequence[Booked]) -> list[Booked]:
    """Of the `opposite` entries, which come in the order of booking, the likeliest first."""
    party = entry.counterparty
    may_be_anyones = entry.is_reversal or says_returned(entry) or not (party.edrpou or party.account)
    likely = [
        each
        for each in reversed(opposite)
        if each.entry.date <= entry.date
        and (_same_party(entry, found, each) or (may_be_anyones and quotes(entry, each.entry)))
    ]
    likely.sort(
        key=lambda each: (
            not quotes(entry, each.entry),
            not _same_party(entry, found, each),
            not (quotes(entry, each.entry) or names_case_of(found, each)),
            not (each.company or each.shares),  # other business, such as a copy of an entry
        )
    )
    return likely[:_MOST_OFFERED]


def opposites(entry: Entry, found: Evidence, unallocated: Sequence[Booked]) -> list[Booked]:
    """The party's unallocated sums that went the other way, the nearest in size first."""
    theirs = [
        each
        for each in unallocated
        if each.entry.amount * entry.amount < 0 and _same_party(entry, found, each)
    ]
    return sorted(theirs, key=lambda each: abs(each.entry.amount + entry.amount))[:_MOST_OFFERED]


def says_returned(entry: Entry) -> bool:
    """A table has only its wording to show a return, and a refund has the same wording."""
    purpose = words(entry.purpose)
    return any(word in purpose for word in _RETURN_WORDS)


def quotes(entry: Entry, original: Entry) -> bool:
    shares_reference = not set(entry.bank_references).isdisjoint(original.bank_references)
    number = original.document
    return shares_reference or bool(number and (number == entry.document or mentions(entry.purpose, number)))


def names_case_of(found: Evidence, original: Booked) -> bool:
    return any(claim.case == share.case for claim in found.named for share in original.shares)


def _same_party(entry: Entry, found: Evidence, other: Booked) -> bool:
    ours, theirs = entry.counterparty, other.entry.counterparty
    return (
        same_account(ours.account, theirs.account)
        or bool(ours.edrpou and ours.edrpou == theirs.edrpou)
        or bool(found.company and found.company.id == other.company)
    )
