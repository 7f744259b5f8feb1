"""Starting, changing, pausing and ending a series. None of these touches an auction that is already drafted."""

from collections.abc import Sequence
from datetime import date, datetime, time
from itertools import takewhile
from typing import TypedDict

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details.checklist import blockers
from auctions.details.doubts import doubts
from auctions.details.models import Auction
from auctions.details.selectors import traders_to_tell
from auctions.rules.pattern import is_in_time, pattern_faults
from auctions.rules.repeating import period_in_title
from auctions.series import events
from auctions.series.models import Series, State
from auctions.series.occurrences import catch_up, planned_auction
from auctions.series.selectors import coming_plans, plans_in_time
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.event import Event
from core.audit.services import record
from core.cautions import caution, together
from core.db.locks import locked
from core.deadlines.selectors import working_calendar
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder
from core.rules.trading_time import DAY
from providers.admission.models import CrossSection

FIXED = ("edition_code", "cross_section", "first_date")
"""Standing offers are made on these terms."""


class Settings(TypedDict, total=False):
    """What an officer sets. A key that is left out keeps its value."""

    title: str
    justification: str
    notes: str
    edition_code: str
    cross_section: CrossSection | None
    rhythm: str
    first_date: date
    last_date: date | None
    counts_working_days: bool
    drafting_days: int
    drafting_time: time
    opening_days: int
    opening_time: time
    closing_days: int
    closing_time: time
    minutes_to_results: int
    working_day_mw: Sequence[int]
    day_off_mw: Sequence[int]
    announces_itself: bool
    publishes_itself: bool


@transaction.atomic
def start_series(*, settings: Settings, actor: User, now: datetime) -> Series:
    require(actor, Permission.RUN_AUCTIONS)
    series = Series(**settings, next_date=settings["first_date"], author=actor, created_at=now)
    _require_sound_pattern(series)
    if (first_date := _first_date_in_time(series, now=now)) != series.first_date:
        message = _("It is too late to announce an auction for this day.")
        if first_date:
            message += " " + _("The series can start on %s.") % formats.day(first_date)
        raise _refusal([Fault(code="too_late", message=message, field="first_date")])
    _try_next_auction(series, now=now)
    _save(series, events.STARTED, actor=actor, now=now)
    return series


@transaction.atomic
def change_series(*, series: Series, settings: Settings, actor: User, now: datetime) -> None:
    """From the first period that isn't drafted yet."""
    _begin(series, actor, State.RUNNING, State.PAUSED, now=now)
    changed = sorted(name for name, value in settings.items() if getattr(series, name) != value)
    message = _("This can't change. End the series and start another.")
    if faults := [
        Fault(code="cannot_change", message=message, field=name) for name in FIXED if name in changed
    ]:
        raise _refusal(faults)
    if not changed:
        return
    for name, value in settings.items():
        setattr(series, name, value)
    series.author = actor
    _require_sound_pattern(series)
    if series.last_date and series.last_date < series.next_date - DAY:
        message = _(
            "Auctions are already drafted up to %s. Give that day or a later one, and cancel the rest."
        )
        message %= formats.day(series.next_date - DAY)
        raise _refusal([Fault(code="already_drafted", message=message, field="last_date")])
    with together():
        caution(_periods_too_late(series, now=now))
        _try_next_auction(series, now=now)
    _save(series, events.CHANGED, actor=actor, now=now, fields=changed)


@transaction.atomic
def pause_series(*, series: Series, actor: User, now: datetime) -> None:
    _begin(series, actor, State.RUNNING, now=now)
    series.state = State.PAUSED
    _save(series, events.PAUSED, actor=actor, now=now)


@transaction.atomic
def resume_series(*, series: Series, actor: User, now: datetime) -> None:
    """From the first period that can still be announced. Those that the pause has passed get no auction."""
    _begin(series, actor, State.PAUSED, now=now)
    if not (first_date := _first_date_in_time(series, now=now)):
        raise OutOfOrder(
            "series_over", _("The series' last day is too near. Give it a later one, or end it.")
        )
    series.state, series.next_date = State.RUNNING, first_date
    _save(series, events.RESUMED, actor=actor, now=now)


@transaction.atomic
def end_series(*, series: Series, actor: User, now: datetime) -> None:
    _begin(series, actor, State.RUNNING, State.PAUSED, now=now)
    series.state = State.ENDED
    _save(series, events.ENDED, actor=actor, now=now)


def require_state(series: Series, *states: State) -> None:
    if series.state not in states:
        message = _("This can't be done to the series as it is now: %s.") % series.get_state_display()
        raise OutOfOrder(f"series_{series.state}", message)


def _begin(series: Series, actor: User, *states: State, now: datetime) -> None:
    require(actor, Permission.RUN_AUCTIONS)
    # What fell due before this step is drafted first, so the outcome doesn't depend on the sweep.
    catch_up(locked(series), now=now)
    require_state(series, *states)


def _first_date_in_time(series: Series, *, now: datetime) -> date | None:
    return next((plan.first_date for plan in plans_in_time(series, working_calendar(), now=now)), None)


def _periods_too_late(series: Series, *, now: datetime) -> list[Fault]:
    """No ground for a refusal, since gates could then never move days earlier. Resuming passes them over."""
    if series.state != State.RUNNING:
        return []
    plans = series.pattern.plans(series.next_date, working_calendar())
    late = takewhile(lambda plan: not is_in_time(plan.gate_opens_at, plan.gate_closes_at, now=now), plans)
    if not (periods := [period_in_title((plan.first_date, plan.last_date)) for plan in late if plan.need]):
        return []
    message = _(
        "With these times it is too late to announce the auctions for %s. They will stay drafts until you give them later gates and announce them."
    )
    return [Fault(code="too_late", message=message % ", ".join(periods))]


def _require_sound_pattern(series: Series) -> None:
    if faults := pattern_faults(series.pattern, first_date=series.first_date):
        raise _refusal(faults)


def _try_next_auction(series: Series, *, now: datetime) -> None:
    """The officer is asked now what a timer would have nobody to ask."""
    for plan in coming_plans(series, now=now, count=1):
        auction = planned_auction(series, plan, now=now)
        if faults := blockers(auction, now=now):
            raise _refusal(faults)
        found = list(doubts(auction, now=now))
        series.accepted_doubts = sorted({doubt.code for doubt in found})
        caution(found)


def _save(series: Series, event: Event, *, actor: User, now: datetime, **details: object) -> None:
    series.save()
    listed = [unit.code for unit in series.cross_section.units.all()] if series.cross_section else []
    traders = traders_to_tell(Auction(cross_section=series.cross_section, listed_units=listed))
    record(event, subject=series, actor=actor, now=now, details=details, notify=traders)
    catch_up(series, now=now)


def _refusal(faults: list[Fault]) -> BadInput:
    return BadInput("invalid", _("The series was not saved."), faults=faults)
