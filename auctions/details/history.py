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
from core.rules.trading_time import DAY


class Change(NamedTuple):
    label: str
    before: str
    after: str


class _Run(NamedTuple):
    first_date: date
    last_date: date
    first_hour: int
    last_hour: int
    before: int | None
    after: int | None

    @property
    def label(self) -> str:
        days = " – ".join(map(formats.day, sorted({self.first_date, self.last_date})))
        if self.first_hour == self.last_hour:
            return _("Need on %(day)s, hour %(hour)s, MW") % {"day": days, "hour": self.first_hour}
        hours = f"{self.first_hour}–{self.last_hour}"
        return _("Need on %(day)s, hours %(hours)s, MW") % {"day": days, "hours": hours}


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
    """One line for each run of hours in a day that changed alike, and for each run of such days."""
    old, new = ({(row["date"], row["hour"]): row["volume_mw"] for row in rows} for rows in (before, after))
    in_day: list[_Run] = []
    for text, hour in sorted(old | new):
        day = date.fromisoformat(text)
        run = _Run(day, day, hour, hour, old.get((text, hour)), new.get((text, hour)))
        if in_day and in_day[-1] == run._replace(first_hour=in_day[-1].first_hour, last_hour=hour - 1):
            in_day[-1] = in_day[-1]._replace(last_hour=hour)
        elif run.before != run.after:
            in_day.append(run)
    by_last_day: dict[_Run, _Run] = {}
    for run in in_day:
        eve = run.first_date - DAY
        earlier = by_last_day.pop(run._replace(first_date=eve, last_date=eve), run)
        by_last_day[run] = run._replace(first_date=earlier.first_date)
    runs = sorted(by_last_day.values(), key=lambda run: (run.first_date, run.first_hour))
    return [Change(run.label, _text("need", run.before), _text("need", run.after)) for run in runs]


def _text(name: str, value: Any) -> str:
    if value in (None, "", []):
        return "—"
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int):
        return formats.number(value)
    if name in INSTANTS:
        return formats.clock(datetime.fromisoformat(value))
    return ", ".join(value) if isinstance(value, list) else str(value)
