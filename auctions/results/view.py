"""One version of an auction's results as one reader may see it. Pages, API and downloads all ask here."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np
from django.http import Http404
from django.utils.translation import gettext as _

from auctions.awards.models import Result
from auctions.awards.reading import log_sealed_reading
from auctions.awards.selectors import outcome_of, results_of
from auctions.details.models import Auction
from auctions.offers.selectors import offers_are_public, require_public_offers
from auctions.results.clashes import clashes
from auctions.results.reach import Unreached, stands_since, unreached
from auctions.rules.explanation import Explained, explain_hour
from auctions.rules.outcome import HourResult, Outcome, Row
from auctions.rules.totals import Seller, by_provider
from auctions.rules.winning_price import Chance, chances
from core.accounts.models import User
from core.accounts.roles import Permission, allows
from core.files.models import StoredFile
from core.rules.refusals import Fault, OutOfOrder


@dataclass(frozen=True)
class ResultView:
    auction: Auction
    result: Result
    versions: list[Result]
    """All that this reader may see, earliest first."""
    shows_offers: bool
    """False while offers are confidential. Then there are only volumes by hour, for staff too."""
    now: datetime
    is_for_staff: bool = False

    @property
    def is_published(self) -> bool:
        return hasattr(self.result, "publication")

    @property
    def is_latest(self) -> bool:
        return self.result == self.versions[-1]

    @property
    def hours(self) -> list[HourResult]:
        hours = outcome_of(self.result).hours
        if self.shows_offers:
            return hours
        # An hour's marginal price is some provider's own price.
        return [hour._replace(marginal_price=None, weighted_price=None) for hour in hours]

    @property
    def outcome(self) -> Outcome:
        if not self.shows_offers:
            require_public_offers(self.auction, now=self.now)
        return outcome_of(self.result)

    @property
    def sellers(self) -> list[Seller] | None:
        return by_provider(self.outcome) if self.shows_offers else None

    @property
    def record(self) -> StoredFile:
        if not self.is_published:
            raise _unpublished()
        require_public_offers(self.auction, now=self.now)
        return self.result.disclosure.record

    @cached_property
    def stands_since(self) -> datetime | None:
        """Of unpublished results, if they were published now."""
        return stands_since(self.result, self.versions) if self.is_published else self.now

    @property
    def unreached(self) -> Unreached | None:
        return unreached(self.auction, self.stands_since) if self.stands_since else None

    @property
    def forfeits(self) -> dict[str, str]:
        return self.result.forfeits if self.shows_offers else {}

    @cached_property
    def clashes(self) -> list[Fault]:
        if not self.stands_since or self.auction.cancelled_at:
            return []
        return clashes(
            self.auction, outcome_of(self.result), since=self.stands_since,
            as_of=self.result.publication.published_at if self.is_published else self.now + timedelta.resolution,
            is_public=self.shows_offers, for_staff=self.is_for_staff,
        )  # fmt: skip

    def slot_of(self, day: date, hour: int) -> int:
        for slot, need in enumerate(outcome_of(self.result).need):
            if need[:2] == (day, hour):
                return slot
        raise Http404

    def explain(self, slot: int, *, reader: Any) -> list[Explained]:
        return [self._with_chances(step, reader) for step in self._explain(slot, reader)]

    def chances_of(self, row: Row) -> list[Chance]:
        """None while they would tell of rivals' offers."""
        return chances(self.outcome, self.slot_of(row.date, row.hour), row) if self.shows_offers else []

    def _with_chances(self, step: Explained, reader: Any) -> Explained:
        is_own = step.row.bidder.provider_id == str(getattr(reader, "company_id", ""))
        return step._replace(chances=self.chances_of(step.row)) if is_own else step

    def _explain(self, slot: int, reader: Any) -> list[Explained]:
        outcome, reader_id = self.outcome, str(getattr(reader, "company_id", ""))
        return explain_hour(outcome.merit_order(slot), outcome.need[slot].volume_mw, reader_id=reader_id)

    def explain_rows(self, rows: Iterable[Row], *, reader: Any) -> list[Explained]:
        """Each row with its explanation, or with none while that would tell of rivals' offers."""
        if not self.shows_offers:
            return [Explained(row, "", is_below_pmin=False) for row in rows]
        explained = []
        for (_bidder, day, hour), group in groupby(rows, lambda row: row[:3]):
            steps = self._explain(self.slot_of(day, hour), reader)
            for row in group:
                step = steps.pop([step.row for step in steps].index(row))
                explained.append(self._with_chances(step, reader))
        return explained

    def own_rows(self, member: User) -> list[Row]:
        """A provider sees its own steps and awards even while they are sealed from all others."""
        outcome = outcome_of(self.result)
        own = [i for i, bidder in enumerate(outcome.bidders) if bidder.provider_id == str(member.company_id)]
        if own and not self.shows_offers:
            log_sealed_reading([self.result], member=member, now=self.now)
        return list(outcome.rows(np.isin(outcome.offer, own)))


def result_view(auction: Auction, *, reader: Any, now: datetime, version: object = None) -> ResultView:
    """The latest version, or the one asked for. Only staff see one that isn't published."""
    versions, is_for_staff = list(results_of(auction)), allows(reader, Permission.SEE_ALL)
    if not is_for_staff:
        versions = [result for result in versions if hasattr(result, "publication")]
    if not versions:
        raise _unpublished()
    chosen = [result for result in versions if not version or str(result.version) == str(version)]
    if not chosen:
        raise Http404
    return ResultView(auction, chosen[-1], versions, offers_are_public(auction, now=now), now, is_for_staff)


def _unpublished() -> OutOfOrder:
    return OutOfOrder("no_results", _("The results have not been published."), clause="5.4")
