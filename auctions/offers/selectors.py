from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.details.selectors import outage_at_closure
from auctions.offers.models import OfferVersion
from core.accounts.roles import Permission, allows
from core.db.sql import select
from core.rules.refusals import OutOfOrder
from providers.register.models import Unit

ARRIVAL = ("received_at", "arrived_ns", "serial")

_LAST_VERSION = """
    SELECT id, auction_id, unit_id, serial, kind, received_at, receipt, content_tag FROM auctions_offerversion
    WHERE auction_id = %(auction)s AND unit_id = %(unit)s ORDER BY serial DESC LIMIT 1
"""


def standing_offers() -> QuerySet[OfferVersion]:
    """Offers that nothing has replaced, in order of arrival."""
    later = OfferVersion.objects.filter(
        auction=OuterRef("auction"), unit=OuterRef("unit"), serial__gt=OuterRef("serial")
    )
    return OfferVersion.objects.filter(~Exists(later), kind=OfferVersion.Kind.OFFER).order_by(*ARRIVAL)


def own_unopened_offers(reader: Any) -> dict[UUID, list[str]]:
    """By auction, the codes of the company's units that have an offer in force. Nothing for anyone else."""
    if not allows(reader, Permission.SEE_COMPANY):
        return {}
    unopened = Auction.objects.filter(opened_at=None, cancelled_at=None).values_list("pk", flat=True)
    offers = standing_offers().filter(unit__provider=reader.company_id, auction__in=list(unopened))
    codes: dict[UUID, list[str]] = {}
    for auction_id, code in offers.order_by("unit__code").values_list("auction", "unit__code"):
        codes.setdefault(auction_id, []).append(code)
    return codes


def last_version(auction: Auction, unit: Unit) -> OfferVersion | None:
    """With the sealed content left in the database until it is asked for."""
    return next(iter(select(OfferVersion, _LAST_VERSION, auction=auction.pk, unit=unit.pk)), None)


def offers_are_public(auction: Auction, *, now: datetime) -> bool:
    """After an outage they wait for the results, so that the auction can still be repeated fairly."""
    if auction.opened_at is None:
        return False
    if auction.edition.sealed_until_final:
        return auction.first_final_at is not None
    return auction.appeal_deadline_id is not None or outage_at_closure(auction, now=now) is None


def require_public_offers(auction: Auction, *, now: datetime) -> None:
    if offers_are_public(auction, now=now):
        return
    if auction.cancelled_at:
        message = _("The auction was cancelled, and its offers stay sealed.")
    elif auction.edition.sealed_until_final:
        message = _("Offers are confidential until the appeal period ends.")
    elif auction.opened_at:
        message = _(
            "The platform was down when the gate closed, so offers stay sealed until the results are published."
        )
    else:
        message = _("Offers are confidential until the gate has closed and they are opened.")
    raise OutOfOrder("offers_sealed", message, clause=auction.edition.clauses.confidentiality)
