"""Changes to the operator's working-day calendar. Running terms follow each one, but only to a later end."""

from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.deadlines import events
from core.deadlines.models import CalendarDay
from core.deadlines.services import follow_calendar
from core.installation.models import OperatorProfile
from core.rules.refusals import BadInput
from core.rules.trading_time import FIRST_DATE, LAST_DATE


@transaction.atomic
def set_day(*, date: date, is_working: bool, note: str, actor: User, now: datetime) -> CalendarDay:
    _begin(actor, date)
    day, _is_new = CalendarDay.objects.update_or_create(
        date=date, defaults={"is_working": is_working, "note": note}
    )
    details = {"is_working": is_working}
    record(events.CALENDAR_DAY_SET, subject=day, actor=actor, now=now, reason=note, details=details)
    follow_calendar(now=now)
    return day


@transaction.atomic
def remove_day(*, day: CalendarDay, actor: User, now: datetime) -> None:
    _begin(actor)
    if CalendarDay.objects.filter(pk=day.pk).delete()[0]:
        record(events.CALENDAR_DAY_REMOVED, subject=day, actor=actor, now=now)
        follow_calendar(now=now)


@transaction.atomic
def resume_holidays(*, holidays_resume_date: date | None, actor: User, now: datetime) -> None:
    """None while martial law makes public holidays working days."""
    _begin(actor, holidays_resume_date)
    profile = OperatorProfile.load()
    if profile.holidays_resume_date != holidays_resume_date:
        profile.holidays_resume_date = holidays_resume_date
        profile.save()
        details = {"date": holidays_resume_date and holidays_resume_date.isoformat()}
        record(events.HOLIDAYS_CHANGED, subject=profile, actor=actor, now=now, details=details)
        follow_calendar(now=now)


def _begin(actor: User, day: date | None = None) -> None:
    require(actor, Permission.ADMINISTER)
    if day and not FIRST_DATE.year <= day.year <= LAST_DATE.year:
        raise BadInput("invalid_date", _("Check the year."))
    # The profile's lock, since it holds a part of the calendar.
    lock("operator profile")
