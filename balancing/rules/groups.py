"""A party's month, put together from the inputs in force. A member's imbalance is a reconstruction."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from balancing.rules.completeness import LARGEST_HOUR_MWH
from balancing.rules.months import Figures, Mask, Month, spans_of
from balancing.rules.series import Grade, Input, Series
from balancing.rules.statement import Period
from core.rules import formats
from core.rules.amounts import WH_PER_MWH
from core.rules.i18n import _
from core.rules.refusals import Fault

Inputs = Mapping[tuple[Input, str], Series]


class Source(NamedTuple):
    """A metering point or a BSP's unit, with the days on which it counts."""

    code: str
    name: str
    days: Period


@dataclass
class Member:
    code: str
    name: str
    days: list[Period] = field(default_factory=list)
    """In this group."""
    trading_days: list[Period] = field(default_factory=list)
    """Those of them on which it is known to have nothing to meter."""
    points: list[Source] = field(default_factory=list)
    units: list[Source] = field(default_factory=list)


class Need(NamedTuple):
    """An input that some days rest on."""

    kind: Input
    code: str
    days: Mask
    series: Series


class Days(NamedTuple):
    """A party's figures by day: all that readiness and guarantees need."""

    is_active: Figures
    grades: Figures
    """Of what its reports rest on. A day without members or units lacks nothing."""
    metering_grades: Figures
    surplus: Figures
    shortage: Figures
    """Neither is netted against the other, between hours or members."""
    sold: Figures
    sold_bilateral: Figures
    by_point: dict[int, Figures]
    """Consumption, by a number that is the point's in every month."""

    @classmethod
    def of(cls, rows: Figures) -> "Days":
        by_point = dict(zip(rows[7:, 0].tolist(), rows[7:, 1:], strict=True))
        return cls._make([*rows[:7, 1:], by_point])

    @property
    def rows(self) -> Figures:
        """The first column has the points' numbers."""
        days = np.vstack([*self[:7], *self.by_point.values()])
        return np.column_stack([np.array([0] * 7 + [*self.by_point], np.int64), days])


class Group:
    """A BRP's members or a BSP's units. Watt-hours and kopecks."""

    def __init__(
        self, party: str, month: Month, inputs: Inputs, members: Iterable[Member], units: Iterable[Source]
    ) -> None:
        self.party, self.month, self._inputs = party, month, inputs
        self.needs: list[Need] = []
        self.metering: list[Need] = []
        """Consumption rests on these, even where an imbalance is given."""
        self._sold = np.zeros((2, len(month.hours)), np.int64)
        self._is_active = np.zeros(len(month.days), bool)
        self.imbalances = [(member, self._add_member(member)) for member in members]
        self.activations = [(unit, self._add_unit(unit)) for unit in units]

    def _need(self, kind: Input, of: Member | Source, days: Mask) -> Need:
        series = self._inputs.get((kind, of.code)) or Series.empty(kind, self.month)
        return Need(kind, of.code, days, series)

    def figures(self, need: Need) -> Figures:
        return need.series.figures * self.month.by_hour(need.days)

    def _days(self, periods: Iterable[Period]) -> Mask:
        return np.logical_or.reduce([np.zeros_like(self._is_active), *map(self.month.mask, periods)])

    def _add_unit(self, unit: Source) -> Figures:
        need = self._need(Input.ENERGY, unit, self.month.mask(unit.days))
        self.needs.append(need)
        self._is_active |= need.days
        return self.figures(need)

    def _add_member(self, member: Member) -> Figures:
        inside, month = self._days(member.days), self.month
        points, units = (
            [self._need(kind, each, inside & month.mask(each.days)) for each in sources]
            for kind, sources in ((Input.METERING, member.points), (Input.ENERGY, member.units))
        )
        contracts, given = (self._need(kind, member, inside) for kind in (Input.CONTRACTS, Input.IMBALANCES))
        terms = [*points, contracts, *units]
        is_reckoned = self._days([*member.trading_days, *(each.days for each in member.points)])
        # A given imbalance counts, unless it is only operational and the metering is certified.
        is_given = ~is_reckoned | (given.series.grades >= np.maximum(self._grades(terms), Grade.OPERATIONAL))

        sold, reckoned = self.figures(contracts), np.zeros(len(month.hours), np.int64)
        for output, consumption in map(self.figures, points):
            reckoned += output - consumption
        for up, _up_price, down, _down_price in map(self.figures, units):
            reckoned -= up - down

        self.needs.append(given._replace(days=inside & is_given))
        self.needs += [each._replace(days=each.days & ~is_given) for each in terms]
        self.metering += points
        self._sold += sold
        self._is_active |= inside
        return np.where(month.by_hour(is_given), self.figures(given)[0], reckoned - sold[0])

    def _grades(self, needs: Iterable[Need]) -> Figures:
        grades = np.full(len(self.month.days), int(Grade.FINAL))
        for need in needs:
            np.minimum(grades, need.series.grades, out=grades, where=need.days)
        return grades

    @cached_property
    def grades(self) -> Figures:
        return self._grades(self.needs) * (self.month.by_day(self._is_implausible) == 0)

    @cached_property
    def _hourly(self) -> Figures:
        return np.array([row for _member, row in self.imbalances], np.int64).reshape(
            -1, len(self.month.hours)
        )

    @cached_property
    def _is_implausible(self) -> Mask:
        """Figures that each passed may add up to one that no report takes."""
        sizes = np.abs(np.vstack([self._hourly, self._hourly.sum(axis=0)]))
        return sizes.max(axis=0) > LARGEST_HOUR_MWH * WH_PER_MWH

    @property
    def consumption(self) -> dict[str, Figures]:
        """By point and day. A point may have passed from one member to another."""
        used: dict[str, Figures] = {}
        for need in self.metering:
            used[need.code] = self.month.by_day(self.figures(need)[1]) + used.get(need.code, 0)
        return used

    @property
    def days(self) -> Days:
        month, hourly = self.month, self._hourly
        used = {number_of(code): days for code, days in self.consumption.items()}
        sold, sold_bilateral = month.by_day(self._sold)
        return Days(
            is_active=self._is_active.astype(np.int64),
            grades=self.grades,
            metering_grades=self._grades(self.metering),
            surplus=month.by_day(hourly.clip(min=0).sum(axis=0)),
            shortage=-month.by_day(hourly.clip(max=0).sum(axis=0)),
            sold=sold,
            sold_bilateral=sold_bilateral,
            by_point=used,
        )

    def versions(self, period: Period) -> list[int]:
        """The uploads that the period rests on."""
        within = self.month.mask(period)
        used = {each for need in self.needs for each in need.series.versions[need.days & within].tolist()}
        return sorted(used - {0})

    def lacks(self, period: Period, grade: Grade, *, with_metering: bool = False) -> Iterator[Fault]:
        within, named = self.month.mask(period), set()
        for at in np.flatnonzero(self._is_implausible & self.month.by_hour(within))[:1].tolist():
            message = _("This is more than %s MWh in an hour. Check that it is not in kWh.") % formats.number(
                LARGEST_HOUR_MWH
            )
            day, hour = self.month.hours[at]
            yield Fault(code="wrong_unit", message=message, party=self.party, date=day, hour=hour)
        wordings = {
            Grade.MISSING: ("missing_input", _("%(input)s: nothing is given for %(days)s.")),
            Grade.OPERATIONAL: ("not_certified", _("%(input)s: not yet certified for %(days)s.")),
        }
        for need in [*self.needs, *(self.metering if with_metering else ())]:
            for found in range(grade):
                positions = np.flatnonzero(need.days & within & (need.series.grades == found)).tolist()
                for span in spans_of([self.month.days[at] for at in positions]):
                    code, message = wordings[Grade(found)]
                    message %= {"input": need.kind.label, "days": days_text(span)}
                    if (
                        fault := Fault(code=code, message=message, party=self.party, unit=need.code)
                    ) not in named:
                        named.add(fault)
                        yield fault


def number_of(code: str) -> int:
    return int.from_bytes(blake2b(code.encode(), digest_size=8).digest(), signed=True)


def days_text(span: Period) -> str:
    return formats.day(span.first_date) if span.first_date == span.last_date else formats.period(*span)
