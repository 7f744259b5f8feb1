from datetime import datetime

from auctions.details.events import DRAFT_CHANGED
from auctions.details.models import Auction
from auctions.series import events, occurrences
from auctions.series.models import Series
from auctions.series.selectors import live_series
from core.audit.services import on_recorded
from core.deadlines import events as calendar
from core.deadlines import services as deadlines
from core.rules.systems import System
from core.switching.events import SWITCHED_ON
from core.systems.models import Switch


@events.NEXT_AUCTION.on_due
def draft_what_is_due(series: Series, *, due_at: datetime, now: datetime) -> None:
    occurrences.catch_up(series, now=now)


@on_recorded(calendar.CALENDAR_DAY_SET, calendar.CALENDAR_DAY_REMOVED, calendar.HOLIDAYS_CHANGED)
def wake_every_series(subject: object, *, now: datetime) -> None:
    """By a timer, since a series' lock comes before the calendar's."""
    deadlines.hold_calendar()
    for series in live_series(now=now):
        deadlines.start(events.NEW_CALENDAR, subject=series, due_at=now, now=now)


@on_recorded(SWITCHED_ON)
def wake_with_the_reserve(switch: Switch, *, now: datetime) -> None:
    if switch.system == System.RESERVE:
        wake_every_series(switch, now=now)


@events.NEW_CALENDAR.on_due
def follow_calendar(series: Series, *, due_at: datetime, now: datetime) -> None:
    occurrences.follow_calendar(series, now=now)


@on_recorded(DRAFT_CHANGED)
def move_task_with_gate(draft: Auction, *, now: datetime) -> None:
    for task in deadlines.running(draft, events.ANNOUNCE):
        if draft.gate_opens_at and draft.gate_opens_at > now:
            deadlines.hold_calendar()
            deadlines.schedule(task, draft.gate_opens_at, now=now)
