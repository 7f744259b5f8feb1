"""Exact amounts. Money is whole kopecks and energy whole watt-hours; no float touches either."""

from decimal import Decimal
from fractions import Fraction

KOPECKS_PER_UAH = 100
WH_PER_MWH = 1_000_000


def round_half_up(value: Fraction) -> int:
    """To the nearest whole number, with halves away from zero."""
    whole = (2 * abs(value.numerator) + value.denominator) // (2 * value.denominator)
    return whole if value >= 0 else -whole


def scaled_text(scaled: int, places: int) -> str:
    """250000 at two places is "2500.00"."""
    whole, part = divmod(abs(scaled), 10**places)
    sign = "-" if scaled < 0 else ""
    return f"{sign}{whole}.{part:0{places}d}" if places else f"{sign}{whole}"


def rounded_text(value: Fraction, places: int) -> str:
    return scaled_text(round_half_up(value * 10**places), places)


def uah_text(kopecks: int) -> str:
    return scaled_text(kopecks, 2)


def mwh_text(watt_hours: int) -> str:
    return scaled_text(watt_hours, 6)


def to_scaled(value: Decimal, places: int) -> int | None:
    """The value in units of its last allowed decimal place, or None if it has more places."""
    scaled = Fraction(value) * 10**places
    return scaled.numerator if scaled.denominator == 1 else None
