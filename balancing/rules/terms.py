"""The balancing market's terms. Reading: a day of the month doesn't move for a day off."""

from datetime import date, datetime, time, timedelta

from core.rules.terms import Span, WorkingCalendar
from core.rules.trading_time import DAY, KYIV, day_end, kyiv_date, month_later

DECADE_REPORT = Span(4, True, "7.3.1")
FUNDING = Span(2, True, "7.3.1")
TRANSFER = Span(3, True, "7.3.2")
REFUND = Span(2, True, "7.3.1")
ACT_REVIEW = Span(2, True, "5.9")
PRE_DEFAULT = Span(2, True, "1.7")

# Annex 10.
NEXT_DAY = Span(1, True, "3.2")
REMARKS = UPDATED_DATA = CORRECTION_ACT_REVIEW = Span(3, True, "3.2")
CORRECTION_ACT = Span(2, True, "3.2")

CERTIFIED_BY, MONTHLY_REPORT_BY, ACT_BY, UPDATE_BY = 9, 11, 13, 15
UPDATE_MONTHS = (2, 7)
CERTIFICATE_AT = time(10)
"""Half an hour before its term (1.7.2)."""
EXPIRY_WARNING = timedelta(days=7)


def end_of_day_after(month: date, day: int, *, months: int = 1) -> datetime:
    for _month in range(months):
        month = month_later(month)
    return day_end(month.replace(day=day))


def unscheduled_due_at(now: datetime) -> datetime:
    return day_end(kyiv_date(now) + DAY)


def on_clock(day: date, at: time) -> datetime:
    return datetime.combine(day, at, KYIV)


def next_on_clock(now: datetime, at: time) -> datetime:
    today = on_clock(kyiv_date(now), at)
    return today if today > now else on_clock(kyiv_date(now) + DAY, at)


def last_day(due_at: datetime) -> date:
    """Of a term that ends at 24:00."""
    return kyiv_date(due_at) - DAY


def working_day_after(due_at: datetime, calendar: WorkingCalendar) -> date:
    return last_day(calendar.due_at(last_day(due_at), NEXT_DAY))
