"""Which entries of the audit log the public may know of."""

from auctions.details import events as details
from auctions.offers import events as offers
from auctions.results import events as results

_NEWS = (
    details.ANNOUNCED,
    details.AMENDED,
    details.CANCELLED,
    results.PUBLISHED,
    results.CORRECTED,
    results.FINAL,
)

NEWS = {event.code for event in _NEWS}
"""In the feed."""
PUBLIC_EVENTS = NEWS | {event.code for event in (details.GATE_OPENED, details.GATE_CLOSED, offers.OPENED)}
"""In an auction's timeline."""
