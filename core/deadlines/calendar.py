"""Changes to the operator's working-day calendar. Running terms follow each one, but only to a later end."""

from dataclasses import replace
from datetime import date, datetime

from django.db import transaction
from django.db.models import Min
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.deadlines import events
from core.deadlines.models import CalendarDay, Deadline
from core.deadlines.selectors import working_calendar
from core.deadlines.services import follow_calendar
from core.installation.models import OperatorProfile
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder
from core.rules.trading_time import FIRST_DATE, LAST_DATE, days_from, kyiv_date


@transaction.atomic
def set_day(*, date: date, is_working: bool, note: str, actor: User, now: datetime) -> CalendarDay:
    _begin(actor, date)
    _require_ahead(date, now, field="date")
    day, _is_new = CalendarDay.objects.update_or_create(
        date=date, defaults={"is_working": is_working, "note": note}
    )
    details = {"is_working": is_working}
    record(events.CALENDAR_DAY_SET, subject=day, actor=actor, now=now, reason=note, details=details)
    follow_calendar(actor=actor, now=now)
    return day


@transaction.atomic
def remove_day(*, day: CalendarDay, actor: User, now: datetime) -> None:
    _begin(actor)
    _require_ahead(day.date, now)
    if CalendarDay.objects.filter(pk=day.pk).delete()[0]:
        record(events.CALENDAR_DAY_REMOVED, subject=day, actor=actor, now=now)
        follow_calendar(actor=actor, now=now)


@transaction.atomic
def resume_holidays(*, holidays_resume_date: date | None, actor: User, now: datetime) -> None:
    """None while martial law makes public holidays working days."""
    _begin(actor, holidays_resume_date)
    profile = OperatorProfile.load()
    if profile.holidays_resume_date != holidays_resume_date:
        if counted := _counted_day_changed_by(holidays_resume_date, now):
            _require_ahead(counted, now, field="holidays_resume_date")
        profile.holidays_resume_date = holidays_resume_date
        profile.save()
        details = {"date": holidays_resume_date and holidays_resume_date.isoformat()}
        record(events.HOLIDAYS_CHANGED, subject=profile, actor=actor, now=now, details=details)
        follow_calendar(actor=actor, now=now)


@transaction.atomic
def end_martial_law(*, martial_law_end_date: date | None, actor: User, now: datetime) -> None:
    """The Procedure applies for 30 days more (1.2). None while no end is known."""
    _begin(actor, martial_law_end_date)
    profile = OperatorProfile.load()
    if profile.martial_law_end_date != martial_law_end_date:
        profile.martial_law_end_date = martial_law_end_date
        profile.save()
        details = {"date": martial_law_end_date and martial_law_end_date.isoformat()}
        record(events.MARTIAL_LAW_CHANGED, subject=profile, actor=actor, now=now, details=details)


def _counted_day_changed_by(holidays_resume_date: date | None, now: datetime) -> date | None:
    """Days before the installation's first term were never counted, so a new one can give a past date."""
    before, today = working_calendar(), kyiv_date(now)
    after = replace(before, holidays_resume_date=holidays_resume_date)
    first = Deadline.objects.aggregate(first=Min("event_date"))["first"] or today
    return next(
        (day for day in days_from(first, today) if before.is_working(day) != after.is_working(day)), None
    )


def _require_ahead(day: date, now: datetime, *, field: str | None = None) -> None:
    """Or the operator could move its own terms after the fact."""
    if day <= kyiv_date(now):
        message = _("The calendar can't change for %s, since that day has begun.") % formats.day(day)
        faults = [Fault(code="day_has_begun", message=message, field=field)] if field else []
        raise OutOfOrder("day_has_begun", message, faults=faults)


def _begin(actor: User, day: date | None = None) -> None:
    require(actor, Permission.ADMINISTER)
    if day and not FIRST_DATE.year <= day.year <= LAST_DATE.year:
        raise BadInput("invalid_date", _("Check the year."))
    # The profile's lock, since it holds a part of the calendar.
    lock("operator profile")
