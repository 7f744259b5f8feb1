"""The signed documents' formats, which docs/formats/record.md sets out, and what both their ends share."""

from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum
from typing import Any

from auctions.rules.outcome import Bidder, Offer, Outcome
from auctions.rules.outcome_json import written_steps
from core.rules.amounts import uah_text
from core.rules.trading_time import KYIV

Document = dict[str, Any]

OFFER = "rezerv-offer/1"
RECEIPT = "rezerv-receipt/1"
DETAILS = "rezerv-details/1"
CLOSING = "rezerv-closing/1"
RECORD = "rezerv-record/1"
KEYS = "rezerv-keys/1"


class ReceiptKind(StrEnum):
    OFFER = "offer"
    WITHDRAWAL = "withdrawal"
    VOIDING = "voiding"


def instant_text(instant: datetime) -> str:
    return instant.astimezone(KYIV).isoformat()


def standing_receipts(receipts: Iterable[Document]) -> list[Document]:
    """Of receipts in order of arrival, each unit's last, if it is for an offer; still in that order."""
    last: dict[str, Document] = {}
    for receipt in receipts:
        last.pop(receipt["unit"], None)
        last[receipt["unit"]] = receipt
    return [receipt for receipt in last.values() if receipt["kind"] == ReceiptKind.OFFER]


def offer_from(receipt: Document, content: Document, *, pmin_mw: int = 0) -> Offer:
    bidder = Bidder(
        provider_id=receipt["provider_id"],
        provider=receipt["provider"],
        unit=receipt["unit"],
        serial=receipt["serial"],
        received_at=datetime.fromisoformat(receipt["received_at"]),
        fuel=content["fuel"],
        pmin_mw=pmin_mw,
    )
    return Offer(bidder, written_steps(content["steps"]))


def awards_to_json(outcome: Outcome) -> list[Document]:
    won = outcome.accepted_mw > 0
    offers, slots, prices, volumes = (
        column[won].tolist() for column in (outcome.offer, outcome.slot, outcome.price, outcome.accepted_mw)
    )
    units = [bidder.unit for bidder in outcome.bidders]
    days, hours = [need.date.isoformat() for need in outcome.need], [need.hour for need in outcome.need]
    texts = {price: uah_text(price) for price in set(prices)}
    return [
        {
            "unit": units[offer],
            "date": days[slot],
            "hour": hours[slot],
            "price": texts[price],
            "accepted_mw": mw,
        }
        for offer, slot, price, mw in zip(offers, slots, prices, volumes, strict=True)
    ]
