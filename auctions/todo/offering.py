"""There is no task to offer once each unit has an offer, may not make one, or has nothing left to sell."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Any
from uuid import UUID

from auctions.awards.holdings import AwardBook
from auctions.details.models import Auction
from auctions.offers.admission import Admission, admissions
from auctions.offers.selectors import standing_offers
from auctions.paper.models import SET_ASIDE, Envelope
from auctions.rules.capacity import Holding, free_mw
from auctions.series.models import Occurrence
from auctions.standing.selectors import in_force
from core.accounts.models import User
from core.deadlines.models import Deadline
from providers.register.models import Unit
from providers.register.plants import Plants


def nothing_to_offer(deadlines: Sequence[Deadline], *, reader: User, now: datetime) -> Iterator[Deadline]:
    auctions = Auction.objects.in_bulk([deadline.subject_id for deadline in deadlines])
    units = set(Unit.objects.filter(provider=reader.company_id).values_list("pk", flat=True))
    own = {"auction__in": list(auctions), "unit__in": units}
    offered = set(standing_offers().filter(**own).values_list("auction", "unit"))
    if len(offered) < len(auctions) * len(units):
        offered.update(
            Envelope.objects.filter(**own).exclude(state__in=SET_ASIDE).values_list("auction", "unit"),
            _coming_from_standing_offers(list(auctions), units),
        )
    for deadline in deadlines:
        auction = auctions[deadline.subject_id]
        waiting = {unit_id for unit_id in units if (auction.pk, unit_id) not in offered}
        if not (waiting and _can_offer(auction, waiting, now)):
            yield deadline


def _coming_from_standing_offers(auction_ids: list[UUID], unit_ids: set[UUID]) -> list[tuple[Any, Any]]:
    """Each auction whose gate has yet to open, with each unit whose standing offer fits."""
    waiting = Occurrence.objects.filter(auction__in=auction_ids, standing_sent_at=None).select_related(
        "series"
    )
    return [
        (occurrence.auction_id, unit_id)
        for occurrence in waiting
        for unit_id in in_force(occurrence.series)
        .filter(unit__in=unit_ids, misfits=None)
        .values_list("unit", flat=True)
    ]


def _can_offer(auction: Auction, unit_ids: set[UUID], now: datetime) -> bool:
    admitted = [
        each for each in admissions(auction, at=now, unit_ids=unit_ids).values() if not each.obstacles
    ]
    if not admitted:
        return False
    first_date, last_date = auction.period
    held: dict[date, list[Holding]] = defaultdict(list)
    for holding in AwardBook(
        unit_ids, first_date=first_date, last_date=last_date, sealed_of=unit_ids
    ).holdings():
        held[holding.date].append(holding)
    if any(hour.date not in held for hour in auction.need):
        return True
    plants = Plants()
    return any(_has_room(auction, admission, held, plants) for admission in admitted)


def _has_room(
    auction: Auction, admission: Admission, held: dict[date, list[Holding]], plants: Plants
) -> bool:
    plant, pmax_mw = plants.identity(admission.unit.pk, auction.gate[1]), admission.limits.pmax_mw
    free = {day: free_mw(plant, pmax_mw, holdings) for day, holdings in held.items()}
    return any(free[day].get(hour, pmax_mw) for day, hour, need_mw in auction.need if need_mw)
