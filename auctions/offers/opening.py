"""Closing the list of receipts, and opening the offers that stand."""

from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache
from uuid import UUID

from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.offers.admission import admissions
from auctions.offers.models import Closing
from auctions.offers.reasons import state_reasons
from auctions.offers.sealing import unseal
from auctions.offers.selectors import ARRIVAL, standing_offers
from auctions.rules import documents
from auctions.rules.offer_checks import offer_faults
from auctions.rules.outcome import Offer
from core.keys import keyring
from core.rules import signing
from core.rules.refusals import with_clause
from providers.register.selectors import declarations_at


def sign_closing(auction: Auction) -> Closing:
    """Under the exclusive lock, so the list is complete."""
    details = list(auction.versions.values_list("document", flat=True))
    document = {
        "format": documents.CLOSING,
        "auction": str(auction.pk),
        "closed_at": documents.instant_text(auction.gate[1]),
        "details_digest": signing.digest(details),
        "receipts": list(auction.offer_versions.order_by(*ARRIVAL).values_list("receipt", flat=True)),
    }
    return Closing.objects.create(auction=auction, document=keyring().sign(document))


def open_offers(auction: Auction) -> list[Offer]:
    """In order of arrival. Withdrawn and replaced versions are never opened."""
    versions = list(standing_offers().filter(auction=auction))
    declared = declarations_at(auction.gate[1], unit_ids=[version.unit_id for version in versions])
    pmin_mw = {unit_id: declaration.pmin_mw for unit_id, declaration in declared.items()}
    return [documents.offer_from(v.receipt, unseal(v), pmin_mw=pmin_mw.get(v.unit_id, 0)) for v in versions]


@lru_cache(maxsize=2)
def public_offers(auction_id: UUID) -> Mapping[str, Offer]:
    """By unit code. Only for an auction whose offers are public, and which therefore can't change."""
    return {offer.bidder.unit: offer for offer in open_offers(Auction.objects.get(pk=auction_id))}


def exclusions_at_closure(auction: Auction, offers: list[Offer], *, closed_at: datetime) -> dict[str, str]:
    """An auction keeps the Register as it stood at closure. A reason never quotes the offer, which may be secret."""
    return state_reasons(auction, lambda: _exclusions(auction, offers, closed_at))


def _exclusions(auction: Auction, offers: list[Offer], closed_at: datetime) -> dict[str, str]:
    admitted = admissions(auction, at=closed_at, heed_pauses=False)
    unfit = with_clause(
        _("The offer doesn't fit the unit's declaration at gate closure."), auction.edition.clauses.rejection
    )
    reasons = {}
    for bidder, steps in offers:
        admission = admitted.get(bidder.unit)
        if admission and admission.obstacles:
            reasons[bidder.unit] = " ".join(fault.headline for fault in admission.obstacles)
        elif admission is None or offer_faults(bidder.fuel, steps, admission.limits):
            reasons[bidder.unit] = unfit
    return reasons
