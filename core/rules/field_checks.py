"""Checks of one field that several services make."""

from datetime import date, datetime
from decimal import Decimal

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import kyiv_date

PLACES = 6


def checked_figure(value: Decimal, *, field: str, positive: bool = False) -> Decimal:
    """Without trailing zeros, so that equal figures give equal statements."""
    value = Decimal(f"{value.normalize():f}")
    if value < 0 or (positive and not value):
        raise invalid(field, _("Give a number above 0.") if positive else _("It can't be negative."))
    if value != round(value, PLACES):
        raise invalid(field, _("Give at most %s decimal places.") % PLACES)
    return abs(value)


def invalid(field: str, message: str, *, code: str = "invalid", clause: str | None = None) -> BadInput:
    return BadInput(code, message, clause=clause, faults=[Fault(code=code, message=message, field=field)])


def require_between(day: date, *, field: str, first: date, now: datetime) -> None:
    if not first <= day <= kyiv_date(now):
        raise invalid(field, _("Give a date from %s to today.") % formats.day(first))
