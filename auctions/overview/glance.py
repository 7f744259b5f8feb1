"""The market's latest days, for the visitors' home page."""

from typing import Any

from auctions.overview import charts
from auctions.overview.scope import scope_of
from auctions.overview.selectors import history
from auctions.overview.shares import shares

WINNERS_SHOWN = 5


def market_at_a_glance() -> dict[str, Any]:
    """For `auctions/overview/glance.html`."""
    scope = scope_of({})
    whole, periods = history(scope)
    if not periods:
        return {}
    return {
        "whole": whole,
        "shares": [share for share in shares(scope, whole)[:WINNERS_SHOWN] if share.accepted_mwh],
        "price_chart": charts.prices(scope, periods),
    }
