"""An auction's public change history: for each amendment, what stood before and what stands after."""

from datetime import date, datetime
from itertools import pairwise
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from auctions.details.document import INSTANTS, changed_fields
from auctions.details.forms import DetailsForm
from auctions.details.models import Auction, DetailsVersion
from auctions.rules.documents import Document
from core.rules import formats


class Change(NamedTuple):
    label: str
    before: str
    after: str


def amendments(auction: Auction) -> list[tuple[DetailsVersion, list[Change]]]:
    """Latest first."""
    pairs = reversed(list(pairwise(auction.versions.all())))
    return [(later, changes_between(earlier.document, later.document)) for earlier, later in pairs]


def changes_between(before: Document, after: Document) -> list[Change]:
    changes = []
    for name in changed_fields(before, after):
        if name == "need":
            changes += _need_changes(before["need"], after["need"])
        else:
            label = str(DetailsForm.base_fields[name].label)
            changes.append(Change(label, _text(name, before[name]), _text(name, after[name])))
    return changes


def _need_changes(before: list[Document], after: list[Document]) -> list[Change]:
    """One line for each run of hours in a day that changed alike."""
    old, new = ({(row["date"], row["hour"]): row["volume_mw"] for row in rows} for rows in (before, after))
    runs: list[list[Any]] = []
    for day, hour in sorted(old | new):
        volumes = [old.get((day, hour)), new.get((day, hour))]
        if runs and runs[-1][0] == day and runs[-1][2:] == [hour - 1, *volumes]:
            runs[-1][2] = hour
        elif volumes[0] != volumes[1]:
            runs.append([day, hour, hour, *volumes])
    label = _("Need on %(day)s, hours %(hours)s, MW")
    return [
        Change(
            label
            % {
                "day": formats.day(date.fromisoformat(day)),
                "hours": first if first == last else f"{first}–{last}",
            },
            _text("need", was),
            _text("need", now),
        )
        for day, first, last, was, now in runs
    ]


def _text(name: str, value: Any) -> str:
    if value in (None, "", []):
        return "—"
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if name in INSTANTS:
        return formats.moment(datetime.fromisoformat(value))
    return ", ".join(value) if isinstance(value, list) else str(value)
