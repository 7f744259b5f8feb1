"""Which entries were seen before, in a statement that overlaps this one or is in another format.

Tables give an entry no id, and two payments of one day can be equal in everything. So entries are paired off:
each known one accounts for at most one of the statement's.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from billing.rules.bank.statement import Entry, same_account
from core.tables.texts import words

_LINE_ID = re.compile(r"RZ\d{5,}-\d{3,}")


def pair_off(entries: Sequence[Entry], known: Sequence[Entry]) -> dict[int, int]:
    """For each of one account's `entries` that is among the `known`, its index and theirs."""
    return {
        index: at for index, at in _pairs(entries, known).items() if entries[index].date == known[at].date
    }


def look_alikes(entries: Sequence[Entry], known: Sequence[Entry]) -> dict[int, int]:
    """The same for those that were booked on different days. A bank may execute a document twice, so a person decides."""
    return {
        index: at for index, at in _pairs(entries, known).items() if entries[index].date != known[at].date
    }


def _pairs(entries: Sequence[Entry], known: Sequence[Entry]) -> dict[int, int]:
    pairs: dict[int, int] = {}
    identical: dict[Entry, list[int]] = defaultdict(list)
    for at, entry in reversed(list(enumerate(known))):
        identical[entry].append(at)
    for index, entry in enumerate(entries):
        if identical[entry]:
            pairs[index] = identical[entry].pop()

    taken = set(pairs.values())
    alike: dict[tuple[int, date], set[int]] = defaultdict(set)
    for at, entry in enumerate(known):
        for day in _days(entry) if at not in taken else ():
            alike[entry.amount, day].add(at)
    candidates = [
        (entry.date != known[at].date, -_likeness(entry, known[at]), index, at)
        for index, entry in enumerate(entries)
        if index not in pairs
        for at in set[int]().union(*(alike[entry.amount, day] for day in _days(entry)))
        if _may_be_one(entry, known[at])
    ]
    for *_rank, index, at in sorted(candidates):
        if index not in pairs and at not in taken:
            pairs[index] = at
            taken.add(at)
    return pairs


def _days(entry: Entry) -> set[date]:
    """One format may date by the document what another dates by its booking."""
    return {entry.date, entry.document_date or entry.date}


def _may_be_one(one: Entry, other: Entry) -> bool:
    """Nothing that both state tells them apart. Numbers and wording are comparable only within a format."""
    if _line_ids(one) and _line_ids(other) and _line_ids(one).isdisjoint(_line_ids(other)):
        return False
    if one.source != other.source:
        return not _parties_differ(one, other)
    is_one_document = _document(one) and one.document_date and one.document_date == other.document_date
    if (one.date != other.date and not is_one_document) or _parties_differ(one, other):
        return False
    if _document(one) and _document(other) and _document(one) != _document(other):
        return False
    if one.bank_references and other.bank_references:
        return not set(one.bank_references).isdisjoint(other.bank_references)
    return bool(_document(one) and _document(other)) or _purposes_agree(one, other)


def _line_ids(entry: Entry) -> set[str]:
    """Those of our own orders' lines, which read the same in every format."""
    return set(_LINE_ID.findall(f"{entry.document} {entry.purpose}"))


def _parties_differ(one: Entry, other: Entry) -> bool:
    first, second = one.counterparty, other.counterparty
    if first.edrpou and second.edrpou and first.edrpou != second.edrpou:
        return True
    # Any other spelling of an account may be a spreadsheet's rounding of it.
    return first.account != second.account and first.account[:2].isalpha() and second.account[:2].isalpha()


def _likeness(one: Entry, other: Entry) -> int:
    return (
        len(set(one.bank_references) & set(other.bank_references))
        + bool(_document(one) and _document(one) == _document(other))
        + same_account(one.counterparty.account, other.counterparty.account)
        + _purposes_agree(one, other)
    )


def _document(entry: Entry) -> str:
    return entry.document.lstrip("0")


def _purposes_agree(one: Entry, other: Entry) -> bool:
    """One may be cut short."""
    short, long = sorted((words(entry.purpose).replace(" ", "") for entry in (one, other)), key=len)
    return long.startswith(short)
