"""A group's last months by day, and the 30 days of them that size its guarantee (2.3.1)."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from balancing.rules.constants import Constants
from balancing.rules.exposure import DaySums, Exposure, exposure_of, last_days
from balancing.rules.groups import Days
from balancing.rules.months import month_of
from balancing.rules.series import Grade
from balancing.rules.statement import Period
from core.rules.trading_time import DAY, days_from


@dataclass(frozen=True)
class History:
    """Reading: each day counts the members that the group had on it, so no party sees another's data."""

    months: Mapping[date, Days]
    memberships: Sequence[Period]
    period: Period
    """The days that were read."""

    def _by_day(self, row: Callable[[Days], list[int]]) -> dict[date, int]:
        return {
            day: value
            for first, days in self.months.items()
            for day, value in zip(month_of(first).days, row(days), strict=True)
        }

    @cached_property
    def _known(self) -> set[date]:
        grades = self._by_day(lambda days: days.grades.clip(max=days.metering_grades).tolist())
        return {day for day, grade in grades.items() if grade > Grade.MISSING}

    def has_members(self, day: date) -> bool:
        return any(each.holds(day) for each in self.memberships)

    def complete_until(self, priced: Collection[date], length: int) -> date | None:
        """The end of the latest run of so many days that have all their data and prices."""
        day, run = self.period.last_date, 0
        while day >= self.period.first_date and run < length:
            is_complete = day in priced and (day in self._known or not self.has_members(day))
            day, run = day - DAY, run + 1 if is_complete else 0
        return day + length * DAY if run == length else None

    def unbroken_since(self, until: date) -> date:
        """Kbg rewards only days on which the group had members and data."""
        active = self._by_day(lambda days: days.is_active.tolist())
        while until in self._known and active[until]:
            until -= DAY
        return until + DAY

    @cached_property
    def sums(self) -> dict[date, DaySums]:
        surplus, shortage = (
            self._by_day(lambda d: d.surplus.tolist()),
            self._by_day(lambda d: d.shortage.tolist()),
        )
        return {day: DaySums(each, shortage[day]) for day, each in surplus.items()}

    def sales(self, day: date) -> tuple[int, int]:
        """Wsel and Wbil. What isn't registered is 0."""
        days, at = self.months.get(month_of(day).first_date), day.day - 1
        return (int(days.sold[at]), int(days.sold_bilateral[at])) if days else (0, 0)

    def consumption(self, window: Period) -> dict[int, dict[date, int]]:
        points: dict[int, dict[date, int]] = {}
        for first, days in self.months.items():
            month = month_of(first)
            span = month.day_span(window)
            for key, used in days.by_point.items() if span.start < span.stop else ():
                points.setdefault(key, {}).update(zip(month.days[span], used[span].tolist(), strict=True))
        return points

    def exposure(self, until: date, active_since: date, constants: Constants) -> Exposure:
        points = self.consumption(last_days(until, constants.history_days)).values()
        return exposure_of(self.sums, points, until=until, active_since=active_since, constants=constants)

    def days_with_data(self, first: date, priced: Collection[date]) -> list[date]:
        """From that day on, until the first that lacks its imbalances or prices."""
        grades, days = self._by_day(lambda days: days.grades.tolist()), []
        for day in days_from(first, self.period.last_date):
            if day not in priced or not grades.get(day, not self.has_members(day)):
                break
            days.append(day)
        return days
