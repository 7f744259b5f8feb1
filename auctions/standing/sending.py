"""Making each standing offer an offer in the auction whose gate has opened."""

from datetime import datetime

from auctions.details.models import Auction
from auctions.offers.admission import admissions
from auctions.offers.commitments import lock_offers_of
from auctions.offers.models import OfferVersion
from auctions.offers.review import Draft, review
from auctions.offers.sealing import Content, next_version
from auctions.rules.bands import steps_for
from auctions.series.models import Occurrence
from auctions.standing import events
from auctions.standing.fit import hold_standing_offers, other_terms, traders_of
from auctions.standing.models import StandingVersion
from auctions.standing.sealing import unseal
from auctions.standing.selectors import in_force
from core.audit.services import record
from core.deadlines.selectors import working_calendar
from core.notices.services import send_notices


def send_standing_offers(auction: Auction, occurrence: Occurrence, *, opened_at: datetime) -> None:
    """With the auction locked. A late timer gives the receipts of a punctual one.

    It leaves out a unit whose owner has since sent an offer, or has ended the standing one.
    """
    hold_standing_offers(occurrence.series)
    occurrence.standing_sent_at = opened_at
    occurrence.save(update_fields=["standing_sent_at"])
    record(events.ALL_SENT, subject=auction, actor=None, now=opened_at)
    versions = list(
        in_force(occurrence.series, at=opened_at)
        .filter(unit__in=in_force(occurrence.series).values("unit"))
        .exclude(unit__in=auction.offer_versions.values("unit"))
    )
    if not versions:
        return
    lock_offers_of(version.unit.code for version in versions)
    admitted = admissions(auction, at=opened_at, unit_ids=[version.unit_id for version in versions])
    calendar = working_calendar()
    # The closing list is final, should this timer have failed until after closure.
    is_shut = auction.opened_at or other_terms(occurrence.series, auction)
    for version in versions:
        unit, terms = version.unit, unseal(version)
        if not (steps := steps_for(terms.bands, auction.need, calendar)):
            continue
        if is_shut or review(auction, admitted[unit.code], Draft(unit.code, terms.fuel, steps)).faults:
            _tell_not_sent(auction, version, at=opened_at)
            continue
        offer = next_version(
            auction=auction, unit=unit, previous=None, kind=OfferVersion.Kind.OFFER, author=version.author,
            content=Content(auction, unit, terms.fuel, steps), received_at=opened_at, is_from_standing_offer=True,
        )  # fmt: skip
        offer.save(force_insert=True)
        send_notices(
            events.SENT.code, to=traders_of(version), subject=offer, now=opened_at, due_at=auction.gate[1]
        )


def _tell_not_sent(auction: Auction, version: StandingVersion, *, at: datetime) -> None:
    """The cause may quote the offer, so the notice names only the auction. The standing offer's page says why."""
    send_notices(
        events.NOT_SENT.code, to=traders_of(version), subject=version, now=at, reason=str(auction),
        due_at=auction.gate_closes_at,
    )  # fmt: skip
