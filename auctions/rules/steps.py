"""The two rows that every auction is made of: an hour's need and an offer's step."""

from datetime import date
from typing import NamedTuple

MAX_STEPS_PER_HOUR = 10

# Far above any real figure, and low enough for a month's totals to fit 64-bit integers.
MAX_PRICE = 10_000_000_00
MAX_VOLUME_MW = 1_000_000


class HourNeed(NamedTuple):
    date: date
    hour: int
    volume_mw: int


class Step(NamedTuple):
    date: date
    hour: int
    price: int
    """Kopecks per MW for the hour, without VAT."""
    volume_mw: int
