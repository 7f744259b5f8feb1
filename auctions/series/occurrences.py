"""Drafting and announcing a series' auctions as their times come. The caller holds the series' lock.

Each period is drafted in the transaction that moves `next_date` past it, so none is skipped or repeated.
"""

from dataclasses import replace
from datetime import datetime

from django.conf import settings
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from auctions.details.checklist import blockers
from auctions.details.doubts import doubts
from auctions.details.drafts import Details, apply_details
from auctions.details.events import DRAFTED
from auctions.details.models import Auction
from auctions.details.services import publish_details
from auctions.rules.pattern import Plan, is_in_time
from auctions.rules.repeating import period_in_title
from auctions.series import events
from auctions.series.models import Occurrence, Series, State
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.selectors import timeline
from core.audit.services import record
from core.deadlines import services as deadlines
from core.deadlines.selectors import working_calendar
from core.notices.figures import Figures
from core.rules import formats
from core.rules.refusals import Fault
from core.rules.terms import WorkingCalendar
from core.rules.trading_time import DAY, days_from, kyiv_date


def catch_up(series: Series, *, now: datetime) -> None:
    """Draft every period whose time has come, and set the timer for the next. A second call does nothing."""
    deadlines.hold_calendar()
    for timer in deadlines.running(series, events.NEXT_AUCTION):
        deadlines.drop(timer, now=now)
    if series.state != State.RUNNING:
        return
    calendar = working_calendar()
    for plan in series.pattern.plans(series.next_date, calendar):
        if plan.drafted_at > now:
            deadlines.start(events.NEXT_AUCTION, subject=series, due_at=plan.drafted_at, now=now)
            break
        occurrence = Occurrence(series=series, first_date=plan.first_date, last_date=plan.last_date)
        _fill(occurrence, plan, calendar, now=now)
        series.next_date = plan.last_date + DAY
    else:
        series.state = State.ENDED
        record(events.ENDED, subject=series, actor=None, now=now, notify=staff_with(Permission.RUN_AUCTIONS))
    series.save(update_fields=["next_date", "state"])


def follow_calendar(series: Series, *, now: datetime) -> None:
    """What is drafted stays as it is, and the officers hear of it. A new need is drafted, or left to them."""
    calendar = working_calendar()
    for occurrence in series.occurrences.filter(last_date__gt=kyiv_date(now)).select_related("auction"):
        known = [day for day in occurrence.days_off if day > kyiv_date(now).isoformat()]
        if known == _days_off(occurrence, calendar, now=now):
            continue
        pattern = replace(series.pattern, last_date=occurrence.last_date)
        # Several, where the rhythm has since become shorter.
        plan, *rest = pattern.plans(occurrence.first_date, calendar)
        if not occurrence.has_need and any(each.need for each in (plan, *rest)):
            if not rest and not _is_stopped(series):
                _fill(occurrence, plan, calendar, now=now)
                continue
            _leave_to_officers(occurrence, now=now)
        occurrence.days_off = _days_off(occurrence, calendar, now=now)
        occurrence.save(update_fields=["days_off"])
        auction = occurrence.auction
        if auction and not auction.cancelled_at and _departs(auction, plan, now=now):
            officers = staff_with(Permission.RUN_AUCTIONS)
            record(events.OUTDATED, subject=auction, actor=None, now=now, notify=officers)
    catch_up(series, now=now)


def _is_stopped(series: Series) -> bool:
    """By an officer. One that has ended by itself has only run out of periods to draft."""
    if series.state == State.ENDED:
        return any(entry.event == events.ENDED.code and entry.actor_id for entry in timeline(series))
    return series.state == State.PAUSED


def _leave_to_officers(occurrence: Occurrence, *, now: datetime) -> None:
    """For good, or the series might later double an auction that they have drafted."""
    occurrence.has_need = True
    occurrence.save(update_fields=["has_need"])
    record(
        events.NOT_DRAFTED, subject=occurrence.series, actor=None, now=now,
        reason=period_in_title((occurrence.first_date, occurrence.last_date)),
        notify=staff_with(Permission.RUN_AUCTIONS),
    )  # fmt: skip


def _departs(auction: Auction, plan: Plan, *, now: datetime) -> bool:
    gate = auction.gate_opens_at, auction.gate_closes_at
    is_gate_ahead = auction.gate_closes_at is None or auction.gate_closes_at > now
    return auction.need != plan.need or (is_gate_ahead and gate != (plan.gate_opens_at, plan.gate_closes_at))


def planned_auction(series: Series, plan: Plan, *, now: datetime) -> Auction:
    """Unsaved."""
    auction = Auction(created_at=now)
    details = Details(
        title=f"{series.title}, {period_in_title((plan.first_date, plan.last_date))}",
        justification=series.justification,
        notes=series.notes,
        edition_code=series.edition_code,
        cross_section=series.cross_section,
        need=plan.need,
        gate_opens_at=plan.gate_opens_at,
        gate_closes_at=plan.gate_closes_at,
        results_at=plan.results_at,
        publishes_itself=series.publishes_itself,
    )
    apply_details(auction, details, actor=series.author)
    return auction


def hindrances(series: Series, draft: Auction, *, now: datetime) -> list[Fault]:
    """Why a timer may not announce the draft. An officer may, unless the checklist blocks it."""
    if faults := blockers(draft, now=now):
        return faults
    faults = [doubt for doubt in doubts(draft, now=now) if doubt.code not in series.accepted_doubts]
    if not is_in_time(*draft.gate, now=now):
        message = _("The gate closes on %s, so providers would have less than half of its time.")
        faults.append(Fault(code="announced_late", message=message % formats.moment(draft.gate[1])))
    return faults


def _fill(occurrence: Occurrence, plan: Plan, calendar: WorkingCalendar, *, now: datetime) -> None:
    series = occurrence.series
    occurrence.has_need, occurrence.days_off = bool(plan.need), _days_off(occurrence, calendar, now=now)
    if plan.need:
        occurrence.auction = planned_auction(series, plan, now=now)
        occurrence.auction.save()
        record(DRAFTED, subject=occurrence.auction, actor=None, now=now)
    occurrence.save()
    if occurrence.auction:
        _announce_or_ask(series, occurrence.auction, now=now)


def _announce_or_ask(series: Series, draft: Auction, *, now: datetime) -> None:
    is_held = bool(hindrances(series, draft, now=now))
    if series.announces_itself and not is_held:
        publish_details(draft, actor=None, now=now)
        return
    opens_at, closes_at = draft.gate
    task = deadlines.start(
        events.ANNOUNCE, subject=draft, due_at=opens_at if opens_at > now else closes_at, now=now,
        url=None if is_held else reverse("auction-publish", args=[draft.pk]),
    )  # fmt: skip
    record(
        events.HELD if is_held else events.READY, subject=draft, actor=None, now=now, due_at=task.due_at,
        notify=staff_with(Permission.RUN_AUCTIONS), figures=_why_held(series, draft, now) if is_held else None,
    )  # fmt: skip


def _why_held(series: Series, draft: Auction, now: datetime) -> Figures:
    """In each language, since the causes may have passed by the time that the notice is read."""
    texts = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            texts[language] = " ".join(map(str, hindrances(series, draft, now=now)))
    return Figures(texts, by_company={})


def _days_off(occurrence: Occurrence, calendar: WorkingCalendar, *, now: datetime) -> list[str]:
    """From tomorrow, since the calendar can't change for a day that has begun."""
    days = days_from(kyiv_date(now) + DAY, occurrence.last_date)
    return [day.isoformat() for day in days if not calendar.is_working(day)]
