"""The seconds on which a decade's hours rest. They reach over its ends: FCR's window back, a command both ways."""

from datetime import date, datetime, timedelta
from functools import cache

from core.rules.trading_time import DAY, Decade, day_end, day_start
from monitoring.days.marking import REACH
from monitoring.days.models import Activation, UnitDay
from monitoring.rules.constants import LONGEST_STEP, constants_on
from monitoring.rules.findings import Service
from monitoring.units.models import ReserveUnit


def reach_of(unit: ReserveUnit | None, decade: Decade) -> tuple[datetime, datetime]:
    """Only allotted hours count, since no other is reported. Without a unit, it is for the operator's frequency."""
    start, end = day_start(decade.first_date), day_end(decade.last_date)
    window = timedelta(seconds=constants_on(decade.first_date).window_seconds + LONGEST_STEP)
    if unit is None:
        return start - window, end
    edges = (decade.first_date, decade.last_date)
    days = {each.date: each for each in UnitDay.objects.filter(unit=unit, date__in=edges)}

    def is_allotted(service: str, day: date, hour: int) -> bool:
        return day in days and bool(days[day].allotment(Service(service), hour)[0])

    instants = [start, end]
    if is_allotted(Service.FCR, decade.first_date, 1):
        instants.append(start - window)
    for command in Activation.objects.filter(unit=unit, starts_at__gte=start, starts_at__lt=end):
        if is_allotted(command.service, *command.hour):
            instants += [command.starts_at - REACH, command.ends_at]
    return min(instants), max(instants)


class Reported:
    """Which seconds a report rests on. `objected` is a decade whose seconds an objection opens."""

    def __init__(
        self, unit: ReserveUnit | None, decades: set[Decade], *, objected: Decade | None = None
    ) -> None:
        self.decades, self.objected = decades, objected
        self._reach = cache(lambda decade: reach_of(unit, decade))

    def open_part(self, day: date) -> tuple[datetime, datetime]:
        """It is one stretch, since a neighbour reaches in only from midnight. It may be empty."""
        start, end, own = day_start(day), day_end(day), Decade.containing(day)
        if own == self.objected:
            return start, end
        if own in self.decades:
            first, last = self._reach(self.objected) if self.objected else (start, start)
            return max(start, first), min(end, last)
        closed = self.decades - {self.objected}
        if (before := Decade.containing(day - DAY)) in closed:
            start = self._reach(before)[1]
        if (after := Decade.containing(day + DAY)) in closed:
            end = self._reach(after)[0]
        return start, end
