"""The decade's weighted day-ahead price, DAM in clause 7.4."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from core.rules.amounts import round_half_up
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import Decade
from core.tables.faults import said_once


class Trade(NamedTuple):
    price: int
    """Kopecks per MWh."""
    volume: int
    """Watt-hours."""


def weighted_price(decade: Decade, trades: Mapping[tuple[date, int], Trade]) -> int:
    """In kopecks, rounded half up. Every hour of the decade must be there."""
    message = _("The day-ahead price and volume are missing.")
    faults = [
        Fault(code="missing_hour", message=message, date=day, hour=hour)
        for day, hour in decade.hours
        if (day, hour) not in trades
    ]
    if faults:
        message = _("The decade's day-ahead price needs all of its hours.")
        raise BadInput("missing_hours", message, clause="7.4", faults=said_once(faults))
    counted = [trades[hour] for hour in decade.hours]
    volume = sum(trade.volume for trade in counted)
    if not volume:
        raise BadInput("no_volume", _("Nothing was traded in the decade, so it has no weighted price."))
    return round_half_up(Fraction(sum(trade.price * trade.volume for trade in counted), volume))
