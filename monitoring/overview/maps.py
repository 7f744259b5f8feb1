"""A month's heat maps."""

from collections.abc import Callable, Mapping
from datetime import date, datetime
from fractions import Fraction
from typing import Any, NamedTuple
from uuid import UUID

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from core.rules import formats
from core.rules.json_fields import Fields
from core.rules.trading_time import DAY, HOUR, TradingHour, month_later, trading_hours
from core.web.heat_map import Categories, Category, Cell, HeatMap, Sequential, heat_map
from monitoring.days.models import UnitDay
from monitoring.decades.tables import line_map
from monitoring.rules.constants import MICRO, SECONDS_PER_HOUR, constants_on
from monitoring.rules.findings import Service
from monitoring.rules.pay import AllottedHour, lines_of


class Month(NamedTuple):
    first_date: date

    @classmethod
    def asked(cls, request: HttpRequest, otherwise: date) -> "Month":
        return cls(Fields(request.GET.dict()).month("month") or otherwise.replace(day=1))

    @property
    def last_date(self) -> date:
        return self.next - DAY

    @property
    def next(self) -> date:
        return month_later(self.first_date)

    @property
    def previous(self) -> date:
        return (self.first_date - DAY).replace(day=1)


def hour_links(unit_id: UUID) -> Callable[[TradingHour], str]:
    """A month has 744, and `reverse` is slow."""
    stem = reverse("monitoring-unit", args=[unit_id])
    return lambda hour: f"{stem}hours/{hour.date}/{hour.hour}/"


def verdict_maps(unit_id: UUID, hours: list[AllottedHour]) -> list[HeatMap]:
    lines = sorted(lines_of(hours), key=lambda line: list(Service).index(line.service))
    return [line_map(line, hour_links(unit_id)) for line in lines]


def coverage_map(
    month: Month,
    seconds: Mapping[date, list[int]],
    *,
    now: datetime,
    url: Callable[[TradingHour], str] | None = None,
) -> HeatMap | None:
    """From the first day in `seconds` to the last hour that has ended."""
    kinds: dict[Any, Category] = {
        "whole": Category(_("Every second"), "green", "+"),
        "gaps": Category(_("Gaps"), "blue", "·"),
        "few": Category(_("Too few seconds to pass"), "yellow", "?"),
        "none": Category(_("No telemetry"), "red", "×"),
    }

    def cell(hour: TradingHour) -> Cell:
        count = counts[hour.hour - 1] if (counts := seconds.get(hour.date)) else 0
        is_enough = count >= constants_on(hour.date).least_seconds
        kind = "whole" if count == SECONDS_PER_HOUR else "gaps" if is_enough else "few" if count else "none"
        return Cell(kind, url(hour) if url and count else "")

    if not seconds:
        return None
    ended = [hour for hour in trading_hours(min(seconds), month.last_date) if hour.starts_at + HOUR <= now]
    return (
        heat_map(_("Coverage and gaps"), {hour: cell(hour) for hour in ended}, Categories(kinds))
        if ended
        else None
    )


def schedule_maps(days: list[UnitDay]) -> list[HeatMap]:
    maps = []
    for line in lines_of(each for day in days for each in day.allotted_hours({})):
        volumes, prices = (
            {each.hour: Cell(getattr(each, name)) for each in line.hours} for name in ("volume_mw", "price")
        )
        maps.append(heat_map(f"{line.service.label}: {_('Allotted, MW')}", volumes, Sequential()))
        scale = Sequential(formats.uah, formats.whole_uah, hue="amber")
        maps.append(heat_map(f"{line.service.label}: {_('Price, UAH/MW')}", prices, scale))
    if planned := {(day.date, int(hour)): Cell(watts) for day in days for hour, watts in day.plan.items()}:
        scale = Sequential(
            lambda watts: formats.figure(Fraction(watts, MICRO)),
            lambda watts: formats.number(round(watts / MICRO)),
        )
        maps.append(heat_map(_("Planned power, MW"), planned, scale))
    return maps
