"""An auction's shortfall as it stands. It holds only volumes by hour, which every edition discloses."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from auctions.awards.holdings import reigns_of
from auctions.awards.selectors import outcome_of, results_of
from auctions.details.models import Auction
from auctions.rules.offer_difference import Span, spans
from auctions.rules.reigns import Reign
from auctions.rules.shortfall import last_chance_at, less, starts_at, uncovered
from auctions.rules.steps import HourNeed
from core.rules import formats
from core.rules.refusals import Fault


@dataclass(frozen=True)
class Shortfall:
    auction: Auction
    uncovered: list[HourNeed]
    """By the published results, or by the unpublished ones if they were published now."""
    reruns: list[Auction]
    """The auctions for it that aren't cancelled, earliest first. At most one is a draft."""
    now: datetime

    @property
    def draft(self) -> Auction | None:
        return next((each for each in self.reruns if not each.published_at), None)

    @property
    def announced(self) -> list[Auction]:
        return [each for each in self.reruns if each.published_at]

    @property
    def unasked(self) -> list[HourNeed]:
        """What no announced auction asks for. What one of those fails to buy is a shortfall of its own."""
        return less(self.uncovered, (hour for each in self.announced for hour in each.need))

    @property
    def need(self) -> list[HourNeed]:
        """What can still be bought."""
        return [hour for hour in self.unasked if self.now < last_chance_at(hour)]

    @property
    def lines(self) -> list[tuple[Span, int]]:
        return spans({(day, hour): volume_mw for day, hour, volume_mw in self.need})

    @property
    def uncovered_mwh(self) -> int:
        return mwh(self.uncovered)

    @property
    def need_mwh(self) -> int:
        return mwh(self.need)

    @property
    def passed_mwh(self) -> int:
        return mwh(self.unasked) - self.need_mwh

    @property
    def per_cent(self) -> int:
        """Of the auction's need, rounded up, so that a shortfall never reads 0."""
        return -(-100 * self.uncovered_mwh // self.auction.need_mwh)

    def excess_of(self, rerun: Auction) -> list[Fault]:
        """What it buys, in hours to come, beyond what the results and the auctions announced before it leave."""
        earlier = [each for each in self.announced if not rerun.published_at or each.number < rerun.number]
        left = less(self.uncovered, (hour for each in earlier for hour in each.need))
        if not (excess := mwh([hour for hour in less(rerun.need, left) if starts_at(hour) > self.now])):
            return []
        message = _("“%(rerun)s” buys %(excess)s MW·h more than auction %(number)s now leaves uncovered.")
        message %= {"rerun": rerun, "excess": formats.number(excess), "number": self.auction.number}
        return [Fault(code="more_than_uncovered", message=message)]


def mwh(need: list[HourNeed]) -> int:
    return sum(hour.volume_mw for hour in need)


def shortfall_of(auction: Auction, *, now: datetime) -> Shortfall:
    """The caller answers for who sees one that isn't published, and a draft."""
    results = {result.version: result for result in results_of(auction)} if not auction.cancelled_at else {}
    if published := [result for result in results.values() if hasattr(result, "publication")]:
        reigns = reigns_of(published, is_expected=True)
    else:
        reigns = [Reign(version, now, None) for version in results]
    hours = uncovered([(reign, outcome_of(results[reign.number]).hours) for reign in reigns])
    reruns = auction.reruns.filter(cancelled_at=None).order_by("created_at", "number")
    return Shortfall(auction, hours, list(reruns), now)
