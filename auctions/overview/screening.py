"""Runs the auditor's screens over one disclosed auction, with what the Register and other results add."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any
from uuid import UUID

from auctions.awards.holdings import AwardBook
from auctions.details.models import Auction
from auctions.offers.admission import Admission, admissions
from auctions.rules import screens
from auctions.rules.as_stood import Stood
from auctions.rules.capacity import Holding, free_mw
from auctions.rules.competition import Rivalry
from providers.register.plants import Plants


def same_price_days(stood: Stood, rivalry: Rivalry) -> Iterator[dict[str, Any]]:
    versions = _versions(stood)
    for found in screens.same_prices(rivalry):
        yield found._asdict() | {"version": versions[found.date, found.hour]}


def held_back_days(auction: Auction, stood: Stood, rivalry: Rivalry) -> Iterator[dict[str, Any]]:
    is_short = rivalry.offered_mw.sum(axis=0) < rivalry.need_mw
    if not (is_short.any() or rivalry.is_indispensable.any()):
        return
    # An excluded offer was made, so its unit held nothing back.
    admitted = {
        code: each
        for code, each in admissions(auction, at=auction.gate[1]).items()
        if not each.obstacles and code not in stood.outcome.rulings.exclusions
    }
    versions = _versions(stood)
    for found in screens.held_back(rivalry, _rooms(auction, list(admitted.values()))):
        unit, version = admitted[found.unit].unit, versions[found.date, found.hour]
        yield found._asdict() | {"unit": unit, "version": version}


def _versions(stood: Stood) -> dict[tuple[date, int], int]:
    """An hour without an award has its offers in the first version."""
    return {hour[:2]: version or 1 for hour, version in zip(stood.outcome.need, stood.versions, strict=True)}


def _rooms(auction: Auction, admitted: list[Admission]) -> Iterator[screens.Room]:
    """Only disclosed awards count, or a unit's room would tell what it has won in a confidential auction."""
    plants, (first_date, last_date), closed_at = Plants(), auction.period, auction.gate[1]
    book = AwardBook(
        [each.unit.pk for each in admitted], first_date=first_date, last_date=last_date, without=auction, plants=plants
    )  # fmt: skip
    sold: dict[UUID, list[Holding]] = defaultdict(list)
    for holding in book.holdings():
        if holding.since <= closed_at:
            sold[holding.seller.plant.unit_id].append(holding)
    for each in admitted:
        unit, limits, days = each.unit, each.limits, defaultdict(list)
        for kin_id in plants.kin([unit.pk]) if sold else ():
            for holding in sold.get(kin_id, ()):
                days[holding.date].append(holding)
        unsold_mw = {
            (day, hour): mw
            for day, held in days.items()
            for hour, mw in free_mw(plants.identity(unit.pk, closed_at), limits.pmax_mw, held).items()
        }
        limit_mw = limits.pmin_mw if limits.is_held_to_pmin else limits.pmax_mw
        yield screens.Room(unit.code, str(unit.provider_id), limits.pmax_mw, limit_mw, unsold_mw)
