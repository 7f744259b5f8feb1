"""The hours that a version of the results comes too late for."""

from datetime import date, datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from auctions.awards.holdings import reigns_of
from auctions.awards.models import Result
from auctions.details.models import Auction
from core.rules import formats
from core.rules.trading_time import TradingHour


class Unreached(NamedTuple):
    """The auction's hours from its first up to this one."""

    hours: int
    last_date: date
    last_hour: int

    def __str__(self) -> str:
        text = _("%(count)s, up to and including hour %(hour)s of %(day)s")
        return text % {"count": self.hours, "hour": self.last_hour, "day": formats.day(self.last_date)}


def unreached(auction: Auction, since: datetime) -> Unreached | None:
    begun = [need for need in auction.need if TradingHour(need.date, need.hour).starts_at < since]
    return Unreached(len(begun), begun[-1].date, begun[-1].hour) if begun else None


def stands_since(result: Result, published: list[Result]) -> datetime | None:
    """From when a published version stands, or is expected to. None if it was replaced before it could."""
    starts = {reign.number: reign.since for reign in reigns_of(published, is_expected=True)}
    return starts.get(result.version)
