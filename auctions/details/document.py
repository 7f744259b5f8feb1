"""A version of the details as the public record holds it."""

from datetime import datetime

from auctions.details.models import Auction
from auctions.rules import documents
from auctions.rules.step_json import need_to_json
from core.installation.models import OperatorProfile
from core.rules.amounts import uah_text

TEXTS = (
    "title",
    "justification",
    "venue",
    "place",
    "offer_address",
    "offer_form",
    "access",
    "contacts",
    "notes",
)
INSTANTS = ("gate_opens_at", "gate_closes_at", "results_at", "appeals_until")
_OF_THE_VERSION = ("version", "reason", "published_at", "operator")


def details_document(auction: Auction, *, version: int, reason: str, now: datetime) -> documents.Document:
    caps = auction.edition.price_caps
    instants = {name: getattr(auction, name) for name in INSTANTS}
    return {
        "format": documents.DETAILS,
        "version": version,
        "reason": reason,
        "published_at": documents.instant_text(now),
        "operator": OperatorProfile.load().name,
        "number": auction.number,
        "edition": auction.edition_code,
        "price_caps": caps and {str(design): uah_text(cap) for design, cap in caps.items()},
        "cross_section": auction.cross_section and auction.cross_section.name,
        "listed_units": auction.listed_units,
        "publishes_itself": auction.publishes_itself,
        **({"outage_extends_appeals": True} if auction.outage_extends_appeals else {}),
        "need": need_to_json(auction.need),
        **{name: str(getattr(auction, name)) for name in TEXTS},
        **{name: instant and documents.instant_text(instant) for name, instant in instants.items()},
    }


def changed_fields(before: documents.Document, after: documents.Document) -> list[str]:
    """In order of name, since PostgreSQL doesn't keep the order of a document's keys."""
    return [name for name in sorted(after) if name not in _OF_THE_VERSION and before[name] != after[name]]
