"""Which parties' rows of a file are taken. One fault refuses all the rows of its party, and nobody else's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np

from balancing.rules.columns import UNREAD
from balancing.rules.gathering import NOBODY, Gathered, Sheet
from balancing.rules.months import Figures, Mask, Month, month_of, months_of
from balancing.rules.series import FIGURES, Grade, Input
from balancing.rules.statement import Period
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import LAST_DATE, hours_in
from core.tables import BadCell

MOST_FAULTS_A_PARTY = 10
ABOVE_INSTALLED = 3
"""An output of so many times the member's installed power is in another unit."""
ABOVE_BUSIEST_DAY = 10
"""An hour with so many times a point's busiest day probably is. In kWh, an even load shows as 42 days."""


class Ownership(NamedTuple):
    """By source and day."""

    parties: Figures
    """Each is a place in the list of parties, or `NOBODY`."""
    installed: Figures
    """Watts, of the source's member."""
    grades: Figures
    """Of the data in force."""
    busiest_days: Figures
    """By source alone: a point's largest day's consumption in force, this month or last. 0 where none is known."""


@dataclass
class Intake:
    gathered: Gathered
    ownership: dict[date, Ownership]
    """For each of the file's months."""
    complaints: Sequence[BadCell]
    grade: Grade
    today: date
    period: Period | None = None
    """Of a list of balancing energy, in which a row left out is zero."""
    is_whole_market: bool = False
    """That list is complete for the BSPs that it doesn't name, too."""
    allows_leaps: bool = False
    """The sender has checked the figures that are unlikely, but possible."""
    refused: dict[str, list[Fault]] = field(default_factory=lambda: defaultdict(list))
    """By X-code, or under "" for rows that are nobody's."""

    def judge(self) -> dict[date, Mask]:
        """For each month, the sources' days to store."""
        sheets = [sheet for _first, sheet in sorted(self.gathered.sheets.items())]
        given = {each.month.first_date: each.month.by_day(each.counts > 0) > 0 for each in sheets}
        self._name_strays()
        wanted = self._listed_days(given) if self.period else self._days_between(given)
        for sheet in sheets:
            first = sheet.month.first_date
            self._check_days(sheet, given[first], wanted[first])
            self._check_hours(sheet, wanted[first])
        if self.period and "" in self.refused:
            # Any BSP's row may be the one with the wrong code, and its hour would then pass for zero.
            message = _("In a list of balancing energy, a row of no known party refuses the whole file.")
            self.refused[""].append(Fault(code="whole_list_refused", message=message))
            return {}
        is_taken = np.array([*(code not in self.refused for code in self.gathered.parties), False])
        return {first: days & is_taken[self.ownership[first].parties] for first, days in wanted.items()}

    def _refuse(self, fault: Fault, *parties: str) -> None:
        for party in filter(None, parties) if any(parties) else [""]:
            if len(self.refused[party]) < MOST_FAULTS_A_PARTY * (1 if party else 10):
                self.refused[party].append(fault)

    def _code(self, place: int) -> str:
        return self.gathered.parties[place] if place >= 0 else ""

    def _name_strays(self) -> None:
        gathered = self.gathered
        for each in gathered.strays.values():
            source, month = gathered.place_of("sources", each.source), month_of(each.day)
            owners = self.ownership[month.first_date].parties
            owner = self._code(owners[source, each.day.day - 1]) if source >= 0 else ""
            named = self._code(gathered.place_of("parties", each.party))
            place = {"party": each.party or owner or None, "unit": each.source, "date": each.day}
            fault = Fault(code=each.code, message=each.message, hour=each.hour, **place)  # type: ignore[arg-type]
            self._refuse(fault, *{owner, named})

    def _days_between(self, given: dict[date, Mask]) -> dict[date, Mask]:
        """A source needs every day from its first to its last on which it counts."""
        if not given:
            return {}
        days = np.hstack(list(given.values()))
        between = (
            np.logical_or.accumulate(days, axis=1) & np.logical_or.accumulate(days[:, ::-1], axis=1)[:, ::-1]
        )
        parts = np.hsplit(between, np.cumsum([each.shape[1] for each in given.values()])[:-1])
        return {
            first: part & (self.ownership[first].parties >= 0)
            for first, part in zip(given, parts, strict=True)
        }

    def _listed_days(self, given: dict[date, Mask]) -> dict[date, Mask]:
        assert self.period
        owners = {first: self.ownership[first].parties for first in given}
        named = [each for first, days in given.items() for each in np.unique(owners[first][days])]
        return {
            first: month_of(first).mask(self.period)
            & (parties >= 0)
            & (self.is_whole_market | np.isin(parties, named))
            for first, parties in owners.items()
        }

    def _check_days(self, sheet: Sheet, given: Mask, wanted: Mask) -> None:
        month, (owners, _installed, grades, _busiest) = sheet.month, self.ownership[sheet.month.first_date]
        is_early = month.mask(Period(self.today, LAST_DATE))
        checks = [
            (given & (owners == NOBODY), "no_party", _("On this day it belongs to no party.")),
            (
                given & (owners >= 0) & (sheet.named >= 0) & (sheet.named != owners),
                "other_party",
                _("On this day it belongs to another party."),
            ),
            (
                given & (owners >= 0) & ~wanted,
                "outside_period",
                _("This day is outside the period that you gave."),
            ),
            (
                wanted & is_early & (self.gathered.kind != Input.CONTRACTS),
                "day_not_ended",
                _("This day hasn't ended."),
            ),
            (
                wanted & (grades > self.grade),
                "already_certified",
                _("This day is already certified, and only certified data can replace it."),
            ),
        ]
        for mask, code, message in checks:
            self._name(sheet, month.by_hour(mask), code, message, by_day=True)

    def _check_hours(self, sheet: Sheet, wanted: Mask) -> None:
        month, installed = sheet.month, self.ownership[sheet.month.first_date].installed
        is_unread = sheet.figures >= UNREAD
        checks = [(sheet.counts > 1, "duplicate_hour", _("This hour is given twice."))]
        if not self.period:
            checks.append(
                (month.by_hour(wanted) & (sheet.counts == 0), "missing_hour", _("This hour is missing."))
            )
        if self.gathered.kind == Input.METERING:
            most = np.where(installed > 0, ABOVE_INSTALLED * installed, UNREAD).repeat(month.lengths, axis=1)
            message = _(
                "The output is over %s times the member's installed power. Check that it is not in kWh."
            )
            checks.append(
                ((sheet.figures[0] > most) & ~is_unread[0], "wrong_unit", message % ABOVE_INSTALLED)
            )
        if not self.allows_leaps:
            self._check_leaps(sheet, is_unread)
        for mask, code, message in checks:
            self._name(sheet, mask, code, message)
        for name, figures, mask in zip(FIGURES[self.gathered.kind], sheet.figures, is_unread, strict=True):
            for source, at, count in self._firsts(sheet, mask):
                complaint = self.complaints[figures[source, at] - UNREAD]
                self._add(sheet, complaint.code, f"{name}: {complaint.message}", source, at, count)

    def _check_leaps(self, sheet: Sheet, is_unread: Mask) -> None:
        """An idle plant may start, and a unit may cut its member's load, so the sender can overrule these."""
        known = self.ownership[sheet.month.first_date]
        if self.gathered.kind == Input.METERING:
            most, volumes = ABOVE_BUSIEST_DAY * known.busiest_days[:, None], [1]
            message = _("This hour's consumption is over %s times that of the point's busiest recent day.")
            message %= ABOVE_BUSIEST_DAY
        elif self.gathered.kind == Input.ENERGY:
            most, volumes = ABOVE_INSTALLED * known.installed.repeat(sheet.month.lengths, axis=1), [0, 2]
            message = _("This is over %s times the installed power of the unit's member.") % ABOVE_INSTALLED
        else:
            return
        leaps = np.logical_or.reduce([(sheet.figures[at] > most) & ~is_unread[at] for at in volumes])
        advice = _("Check that it is not in kWh. If it is right, send it again with the leaps confirmed.")
        self._name(sheet, leaps & (most > 0), "unlikely_leap", f"{message} {advice}")

    def _firsts(self, sheet: Sheet, mask: Mask) -> Iterator[tuple[int, int, int]]:
        """A source, its first marked hour and their number, for each party that it had in the month."""
        parties = self.ownership[sheet.month.first_date].parties
        for source in np.flatnonzero(mask.any(axis=1)).tolist():
            owners = parties[source].repeat(sheet.month.lengths)
            for owner in np.unique(owners[mask[source]]).tolist():
                own = mask[source] & (owners == owner)
                yield source, int(own.argmax()), int(own.sum())

    def _name(self, sheet: Sheet, mask: Mask, code: str, message: str, *, by_day: bool = False) -> None:
        for source, at, count in self._firsts(sheet, mask):
            self._add(sheet, code, message, source, at, count, by_day=by_day)

    def _add(
        self, sheet: Sheet, code: str, message: str, source: int, at: int, count: int, *, by_day: bool = False
    ) -> None:
        day, hour = sheet.month.hours[at]
        owner = self._code(self.ownership[sheet.month.first_date].parties[source, day.day - 1])
        named = self._code(sheet.named[source, day.day - 1])
        if count > (hours_in(day) if by_day else 1):
            message += " " + _("Such hours in this month: %s.") % formats.number(count)
        fault = Fault(
            code=code,
            message=message,
            party=named or owner or None,
            unit=self.gathered.sources[source],
            date=day,
            hour=None if by_day else hour,
        )
        self._refuse(fault, *{owner, named})


def months_to_judge(gathered: Gathered, period: Period | None) -> list[Month]:
    """Those from the file's first day to its last, so that a month left out is a gap too."""
    days = [*gathered.sheets, *(each.day for each in gathered.strays.values()), *(period or ())]
    months = months_of(Period(min(days), max(days))) if days else []
    return [gathered.sheet(month).month for month in months]
