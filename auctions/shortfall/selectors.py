"""An auction's shortfall as it stands. It holds only volumes by hour, which every edition discloses."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from auctions.awards.cuts import cuts_in
from auctions.awards.holdings import reigns_of
from auctions.awards.selectors import outcome_of, results_of
from auctions.details.models import Auction
from auctions.offers.selectors import offers_are_public
from auctions.results.clashes import cuts_if_published
from auctions.rules.offer_difference import Span, spans
from auctions.rules.reigns import Reign
from auctions.rules.shortfall import last_chance_at, less, plus, starts_at, uncovered
from auctions.rules.steps import HourNeed
from core.rules import formats
from core.rules.refusals import Fault


@dataclass(frozen=True)
class Shortfall:
    auction: Auction
    uncovered: list[HourNeed]
    """By the published results, or by the unpublished ones if they were published now.

    Of a rerun, only what its source still needs.
    """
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

    def left_for(self, rerun: Auction) -> list[HourNeed]:
        """What the results and the auctions announced before it leave."""
        earlier = [each for each in self.announced if not rerun.published_at or each.number < rerun.number]
        return less(self.uncovered, (hour for each in earlier for hour in each.need))

    def excess_of(self, rerun: Auction) -> list[Fault]:
        """What it buys beyond that, in hours to come. With published results, it buys only what they accept."""
        bought = less(rerun.need, _unbought(rerun, now=self.now) if rerun.appeal_deadline_id else ())
        beyond = less(bought, self.left_for(rerun))
        if not (excess := mwh([hour for hour in beyond if starts_at(hour) > self.now])):
            return []
        message = _("“%(rerun)s” buys %(excess)s MW·h more than auction %(number)s now leaves uncovered.")
        message %= {"rerun": rerun, "excess": formats.number(excess), "number": self.auction.number}
        return [Fault(code="more_than_uncovered", message=message)]


def mwh(need: list[HourNeed]) -> int:
    return sum(hour.volume_mw for hour in need)


def shortfall_of(auction: Auction, *, now: datetime) -> Shortfall:
    """The caller answers for who sees one that isn't published, and a draft."""
    hours = _unbought(auction, now=now)
    if hours and auction.shortfall_of:
        still_needed = shortfall_of(auction.shortfall_of, now=now).left_for(auction)
        hours = less(hours, less(auction.need, still_needed))
    reruns = auction.reruns.filter(cancelled_at=None).order_by("created_at", "number")
    return Shortfall(auction, hours, list(reruns), now)


def _unbought(auction: Auction, *, now: datetime) -> list[HourNeed]:
    """The need that its own results don't accept, or accept from a plant that had already sold the capacity."""
    results = [] if auction.cancelled_at else list(results_of(auction))
    if not results:
        return []
    if published := [result for result in results if hasattr(result, "publication")]:
        reigns, cuts = reigns_of(published, is_expected=True), cuts_in(published[-1])
    else:
        reigns, is_public = [Reign(1, now, None)], offers_are_public(auction, now=now)
        cuts = cuts_if_published(auction, outcome_of(results[0]), now=now) if is_public else []
    return plus(
        uncovered([(reign, outcome_of(results[reign.number - 1]).hours) for reign in reigns]),
        (HourNeed(each.date, *cut) for each in cuts for cut in each.cut_mw.items()),
    )
