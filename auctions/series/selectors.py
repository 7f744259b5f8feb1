from collections.abc import Iterator
from datetime import datetime
from itertools import dropwhile, islice
from typing import Any
from uuid import UUID

from django.db.models import Case, Q, QuerySet, When
from django.shortcuts import get_object_or_404

from auctions.details.models import Auction
from auctions.rules.pattern import Plan, is_in_time
from auctions.series.models import Occurrence, Series, State
from core.accounts.roles import Permission, allows
from core.deadlines.selectors import working_calendar
from core.rules.systems import System
from core.rules.terms import WorkingCalendar
from core.rules.trading_time import DAY, kyiv_date
from core.systems.selectors import systems_on_now

# Days off may have no need, so the search for an auction passes over periods, but not for ever.
MOST_PERIODS_SEARCHED = 40


def all_series() -> QuerySet[Series]:
    """Latest first, with those that have ended last."""
    has_ended = Case(When(state=State.ENDED, then=1), default=0)
    return Series.objects.select_related("cross_section").order_by(has_ended, "-created_at", "title")


def find_series(series_id: UUID) -> Series:
    return get_object_or_404(all_series(), pk=series_id)


def live_series(*, now: datetime) -> QuerySet[Series]:
    """Those with an auction still to come or to be delivered. None while the reserve is switched off."""
    if System.RESERVE not in systems_on_now():
        return Series.objects.none()
    return Series.objects.filter(~Q(state=State.ENDED) | Q(next_date__gt=kyiv_date(now)))


def auctions_of(series: Series, *, reader: Any) -> QuerySet[Auction]:
    """Latest period first. Drafts are for staff alone."""
    auctions = Auction.objects.filter(occurrence__series=series).order_by("-occurrence__first_date")
    auctions = auctions.select_related("appeal_deadline", "cross_section")
    return auctions if allows(reader, Permission.SEE_ALL) else auctions.filter(published_at__isnull=False)


def occurrence_of(auction: Auction) -> Occurrence | None:
    return Occurrence.objects.filter(auction=auction).select_related("series").first()


def plans_in_time(series: Series, calendar: WorkingCalendar, *, now: datetime) -> Iterator[Plan]:
    """The periods that aren't drafted yet, from the first that could still be announced."""
    # After a long pause, the periods that are over needn't be planned.
    since = series.next_date
    while (end := series.pattern.rhythm.last_date(since)) < kyiv_date(now):
        since = end + DAY
    return dropwhile(
        lambda plan: not is_in_time(plan.gate_opens_at, plan.gate_closes_at, now=now),
        series.pattern.plans(since, calendar),
    )


def coming_plans(series: Series, *, now: datetime, count: int) -> list[Plan]:
    """The next auctions that the pattern gives. For a paused series, if it were resumed now."""
    if series.state == State.ENDED:
        return []
    plans = islice(plans_in_time(series, working_calendar(), now=now), MOST_PERIODS_SEARCHED)
    return list(islice((plan for plan in plans if plan.need), count))
