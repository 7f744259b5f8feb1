"""The market overview's totals and charts."""

from collections import Counter, defaultdict
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from auctions.overview.selectors import Market
from auctions.rules.outcome import weighted_price
from core.rules.amounts import rounded_text, uah_text

# Grey is kept for the other providers.
PROVIDER_COLOURS = ("blue", "yellow", "green", "red", "navy", "purple", "teal")
# What a phone's legend holds. The table below the chart has the whole names.
LONGEST_LEGEND = 40


class Share(NamedTuple):
    provider: str
    accepted_mwh: int
    percent: str
    weighted_price: int | None
    value: int


def page_figures(market: Market) -> dict[str, Any]:
    totals = {
        name: sum(getattr(a, name) for a in market.auctions)
        for name in ("need_mwh", "accepted_mwh", "shortfall_mwh", "value")
    }
    shares = _shares(market)
    return {
        "auctions": market.auctions[::-1],
        "totals": totals,
        "weighted_price": weighted_price(totals["value"], totals["accepted_mwh"]),
        "shares": shares,
        "volume_chart": _volume_chart(market),
        "price_chart": _price_chart(market),
        "share_chart": _share_chart(market, [share.provider for share in shares[: len(PROVIDER_COLOURS)]]),
    }


def _shares(market: Market) -> list[Share]:
    """The largest first."""
    won: Counter[str] = Counter()
    value: Counter[str] = Counter()
    for row in market.provider_months:
        won[row.provider] += row.accepted_mwh
        value[row.provider] += row.value
    return [
        Share(name, mwh, _percent(mwh, won.total()), weighted_price(value[name], mwh), value[name])
        for name, mwh in won.most_common()
    ]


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
                "colour": "grey",
                "values": [a.bidders for a in market.auctions],
            },
        ],
    }


def _share_chart(market: Market, largest: list[str]) -> dict[str, Any]:
    others = _("Other providers")
    months: defaultdict[date, Counter[str]] = defaultdict(Counter)
    for row in market.provider_months:
        months[row.month][row.provider if row.provider in largest else others] += row.accepted_mwh
    names = [name for name in (*largest, others) if any(won[name] for won in months.values())]
    colours = dict(zip(largest, PROVIDER_COLOURS, strict=False))
    return {
        "labels": [date_format(month, "M Y") for month in months],
        "y": "%",
        "stacked": True,
        "series": [
            {
                "label": Truncator(name).chars(LONGEST_LEGEND),
                "colour": colours.get(name, "grey"),
                "kind": "bar",
                "values": [_percent(won[name], won.total()) for won in months.values()],
            }
            for name in names
        ],
    }
