"""ENTSO-E's market documents (IEC 62325-451): bids in, acknowledgements and awards out.

    try:
        document = read_bid_document(content, auction_id=str(auction.id), fuel=fuel_from_the_query)
        for resource, offer in document.offers.items():
            ...  # find the unit by its code or EIC, and submit offer.steps on offer.fuel, all or none
        refusal = None
    except Refusal as error:
        refusal = error
    answer = acknowledgement(
        read_header(content), sender=operator, receiver=provider, created_at=now, refusal=refusal
    )

`read_bid_document` takes ReserveBid_MarketDocument 7.1, 7.2 and 7.4, and raises `BadInput` with every
fault, or `TooLarge`. It knows no units and no parties: the caller checks that the resources are the
sender's. `offer.fuel` is None where neither the document nor the caller names one.

`read_header` never raises, so any bytes can be acknowledged, and `acknowledgement` takes any `Refusal`. A
party is `Party(eic)`, or `Party(edrpou, NATIONAL)` where it has no EIC. `allocation_result` writes one
provider's awards.
"""

from auctions.rules.entsoe.answers import Award, acknowledgement, allocation_result
from auctions.rules.entsoe.bids import BidDocument, ResourceOffer, read_bid_document
from auctions.rules.entsoe.codes import NATIONAL, ZONE, Party
from auctions.rules.entsoe.header import Header, read_header
from auctions.rules.entsoe.tree import MAX_BYTES

__all__ = [
    "MAX_BYTES", "NATIONAL", "ZONE", "Award", "BidDocument", "Header", "Party", "ResourceOffer",
    "acknowledgement", "allocation_result", "read_bid_document", "read_header",
]  # fmt: skip
