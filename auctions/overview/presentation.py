"""The market overview's totals, charts and tables to download."""

from collections import Counter
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from auctions.overview.selectors import Market
from auctions.rules.outcome import weighted_price
from core.rules.amounts import rounded_text, uah_text
from core.tables import Heading, Sheet


def page_figures(market: Market) -> dict[str, Any]:
    totals = {
        name: sum(getattr(a, name) for a in market.auctions)
        for name in ("need_mwh", "accepted_mwh", "shortfall_mwh", "value")
    }
    won: Counter[str] = Counter()
    for share in market.shares:
        won[share.provider] += share.accepted_mwh
    return {
        "auctions": market.auctions[::-1],
        "totals": totals,
        "weighted_price": weighted_price(totals["value"], totals["accepted_mwh"]),
        "providers": [(name, mwh, _percent(mwh, won.total())) for name, mwh in won.most_common()],
        "volume_chart": _volume_chart(market),
        "price_chart": _price_chart(market),
        "share_chart": _share_chart(market, [name for name, _mwh in won.most_common()]),
    }


def _percent(part: int, whole: int) -> str:
    return rounded_text(Fraction(100 * part, whole), 1)


def _volume_chart(market: Market) -> dict[str, Any]:
    return {
        "labels": [auction.number for auction in market.auctions],
        "y": _("MW·h"),
        "stacked": True,
        "series": [
            {"label": _("Accepted"), "kind": "bar", "values": [a.accepted_mwh for a in market.auctions]},
            {
                "label": _("Shortfall"),
                "kind": "bar",
                "colour": "red",
                "values": [a.shortfall_mwh for a in market.auctions],
            },
        ],
    }


def _price_chart(market: Market) -> dict[str, Any]:
    prices = [None if a.weighted_price is None else uah_text(a.weighted_price) for a in market.auctions]
    return {
        "labels": [auction.number for auction in market.auctions],
        "y": _("UAH/MW"),
        "y2": _("Bidders"),
        "series": [
            {"label": _("Weighted price"), "kind": "line", "colour": "navy", "values": prices},
            {
                "label": _("Bidders"),
                "kind": "bar",
                "axis": "y2",
                "colour": "yellow",
                "values": [a.bidders for a in market.auctions],
            },
        ],
    }


def _share_chart(market: Market, providers: list[str]) -> dict[str, Any]:
    won = {(share.month, share.provider): share.accepted_mwh for share in market.shares}
    months = {month: sum(won.get((month, name), 0) for name in providers) for month, _name in won}
    return {
        "labels": [f"{month:%m.%Y}" for month in months],
        "y": "%",
        "stacked": True,
        "series": [
            {
                "label": name,
                "kind": "bar",
                "values": [_percent(won.get((month, name), 0), total) for month, total in months.items()],
            }
            for name in providers
        ],
    }


def auction_sheet(market: Market) -> Sheet:
    titles = [
        _("Auction"), _("Title"), _("Cross-section"), _("First day"), _("Last day"), _("Need, MW·h"),
        _("Offered, MW·h"), _("Accepted, MW·h"), _("Shortfall, MW·h"), _("Bidders"),
    ]  # fmt: skip
    money = [Heading(_("Weighted price, UAH/MW"), places=2), Heading(_("Value, UAH"), places=2)]
    return Sheet(_("Auctions"), [*titles, *money], [auction[1:] for auction in market.auctions])


def share_sheet(market: Market) -> Sheet:
    headings: list[str | Heading] = [
        _("Month"),
        _("Provider"),
        _("Accepted, MW·h"),
        Heading(_("Value, UAH"), places=2),
    ]
    return Sheet(_("Providers"), headings, market.shares)
