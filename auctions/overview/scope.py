"""Which days of the market a reader asks for, on a page or in the API."""

from calendar import monthrange
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import django_filters
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from auctions.details.filters import PeriodFilter
from auctions.overview.models import MarketDay
from core.rules.trading_time import DAY, kyiv_date

USUAL_DAYS = 31
MOST_DAYS_UNASKED = 92
"""A longer period is shown by month, unless the reader asks for days."""


class By(models.TextChoices):
    DAY = "day", _("By day")
    MONTH = "month", _("By month")


class MarketFilter(PeriodFilter):
    """Only its form and its description are used: `scope_of` reads the answers."""

    by = django_filters.ChoiceFilter(label=_("Rows"), choices=By.choices, empty_label=_("To suit the period"))


def month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


@dataclass(frozen=True)
class Scope:
    first_date: date
    last_date: date
    by: By = By.DAY
    place: Q = field(default_factory=Q)
    """The cross-section, the whole zone, or both."""

    @property
    def days(self) -> int:
        return (self.last_date - self.first_date).days + 1

    @property
    def rows(self) -> Q:
        return self.place & Q(date__range=(self.first_date, self.last_date))

    def start_of(self, day: date) -> date:
        """The first day of its row. A month is cut to the chosen dates."""
        return day if self.by == By.DAY else max(day.replace(day=1), self.first_date)

    def end_of(self, day: date) -> date:
        return day if self.by == By.DAY else min(month_end(day), self.last_date)

    def starts_between(self, first: date, last: date) -> list[date]:
        starts = [self.start_of(first)]
        while (end := self.end_of(starts[-1])) < min(last, self.last_date):
            starts.append(end + DAY)
        return starts


def scope_of(answers: dict[str, Any], *, is_whole: bool = False) -> Scope:
    """An open end runs to the market's own. With no date at all: its latest days, or with `is_whole` all."""
    section, first, last = (answers.get(name) for name in ("cross_section", "delivery_from", "delivery_to"))
    place = Q(cross_section=None if section == "null" else section) if section else Q()
    if not (first and last):
        dates = MarketDay.objects.filter(place).order_by("date").values_list("date", flat=True)
        if not last:
            latest = dates.last() or kyiv_date(timezone.now())
            last = max(latest, first or latest)
            first = first or (None if is_whole else last - (USUAL_DAYS - 1) * DAY)
        first = first or min(dates.first() or last, last)
    by = answers.get("by") or (By.DAY if (last - first).days < MOST_DAYS_UNASKED else By.MONTH)
    return Scope(first, last, By(by), place)


def usual_periods() -> list[tuple[str, str]]:
    """Each with its query. They end at the market's latest day."""
    dates = MarketDay.objects.order_by("date").values_list("date", flat=True)
    first, last = dates.first(), dates.last()
    if not (first and last):
        return []
    starts = [
        (gettext("Latest 31 days"), last - (USUAL_DAYS - 1) * DAY),
        (gettext("Latest 12 months"), month_end(last.replace(year=last.year - 1, day=1)) + DAY),
        (gettext("All time"), first),
    ]
    return [(label, f"delivery_from={start}&delivery_to={last}") for label, start in starts]
