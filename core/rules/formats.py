"""Numbers, days and instants as the reader's language writes them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from core.rules.amounts import KOPECKS_PER_UAH, mwh_text, rounded_text, uah_text
from core.rules.i18n import _, is_ukrainian
from core.rules.trading_time import KYIV, is_skipped_or_repeated

_UKRAINIAN_MARKS = str.maketrans({",": "\N{NO-BREAK SPACE}", ".": ","})
_is_zone_understood = ContextVar("is_zone_understood", default=False)


def number(value: int | str | Decimal) -> str:
    """A whole number or a plain decimal, with the places that it has: 2,500.00 or 2 500,00."""
    text = f"{Decimal(value):,f}"
    return text.translate(_UKRAINIAN_MARKS) if is_ukrainian() else text


def uah(kopecks: int) -> str:
    return number(uah_text(kopecks))


def whole_uah(kopecks: int) -> str:
    return number(rounded_text(Fraction(kopecks, 100), 0))


def round_sum(kopecks: int) -> str:
    """For a headline, with its currency: exact below a million, and then 3.1 m UAH."""
    millions = Fraction(kopecks, KOPECKS_PER_UAH * 10**6)
    if abs(millions) < 1:
        return _("%s UAH") % uah(kopecks)
    return _("%s m UAH") % number(rounded_text(millions, 1))


def mwh(watt_hours: int) -> str:
    return number(mwh_text(watt_hours))


def figure(value: Fraction | Decimal | int) -> str:
    """A term of a formula, to six places at most."""
    return number(rounded_text(Fraction(value), 6).rstrip("0").rstrip("."))


def day(value: date) -> str:
    return f"{value:%d.%m.%Y}" if is_ukrainian() else value.isoformat()


def short_day(value: date) -> str:
    """Without its year."""
    return f"{value:%d.%m}" if is_ukrainian() else f"{value:%m-%d}"


def period(first_date: date, last_date: date) -> str:
    return f"{day(first_date)} – {day(last_date)}"


def clock(instant: datetime, *, seconds: bool = False) -> str:
    """The Kyiv day and time, for places whose heading already names the zone."""
    local = instant.astimezone(KYIV)
    return (
        f"{day(local.date())} {local:%H:%M:%S}"
        if seconds or local.second
        else f"{day(local.date())} {local:%H:%M}"
    )


def exact_clock(instant: datetime) -> str:
    """With its offset in the autumn hour that comes twice."""
    local = instant.astimezone(KYIV)
    return f"{clock(instant)}{local.isoformat()[-6:]}" if is_skipped_or_repeated(local) else clock(instant)


@contextmanager
def zone_understood() -> Iterator[None]:
    """For a page, which names the zone once. Mail, PDFs and the API's messages name it at each time."""
    token = _is_zone_understood.set(True)
    try:
        yield
    finally:
        _is_zone_understood.reset(token)


def _zoned(time: str) -> str:
    return time if _is_zone_understood.get() else _("%s Kyiv time") % time


def moment(instant: datetime, *, seconds: bool = False) -> str:
    return _zoned(clock(instant, seconds=seconds))


def due(due_at: datetime) -> str:
    """A term's end. One that ends at midnight reads as 24:00 of its last day, as lawyers write it."""
    local = due_at.astimezone(KYIV)
    if (local.hour, local.minute, local.second) != (0, 0, 0):
        return moment(due_at)
    return _zoned(f"{day(date.fromordinal(local.toordinal() - 1))} 24:00")
