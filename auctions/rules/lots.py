"""The time and the order of offers that are sent from standing ones, which all come as the gate opens."""

import hashlib
from collections.abc import Sequence
from datetime import datetime
from itertools import takewhile

from auctions.rules.documents import Document


def opened_at(details: Sequence[Document]) -> datetime:
    """When the gate truly opened: at its announced time, or when that time was published if it had passed."""
    opens_at = details[-1]["gate_opens_at"]
    *_later, first = takewhile(lambda version: version["gate_opens_at"] == opens_at, reversed(details))
    return max(datetime.fromisoformat(opens_at), datetime.fromisoformat(first["published_at"]))


def lot(auction_id: object, provider_id: object, unit: str) -> int:
    """The lower comes first. The provider's draw decides, so having more units gives no more chances.

    It is below 2**56, and so below any clock's nanoseconds, by which other offers of one instant are ordered.
    """
    provider, own = (
        hashlib.sha256(f"{auction_id} {name}".encode()).hexdigest() for name in (provider_id, unit)
    )
    return int(provider[:8] + own[:6], 16)
