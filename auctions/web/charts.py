"""Specs for static/js/charts.js."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from auctions.rules.outcome import HourResult, Row
from auctions.rules.steps import HourNeed
from core.rules import formats
from core.rules.amounts import uah_text

Spec = dict[str, Any]


def _by_hour(hours: Sequence[HourNeed] | Sequence[HourResult], *, y: str, series: list[Spec]) -> Spec:
    if hours and hours[0].date == hours[-1].date:
        return {
            "labels": [str(hour.hour) for hour in hours],
            "x": _("Trading hour"),
            "y": y,
            "series": series,
        }
    labels = [f"{formats.day(hour.date)} · {hour.hour}" for hour in hours]
    return {"labels": labels, "x": _("Day and trading hour"), "y": y, "series": series}


def need_chart(need: Sequence[HourNeed]) -> Spec:
    series = [{"label": _("Need"), "kind": "bar", "values": [hour.volume_mw for hour in need]}]
    return _by_hour(need, y=_("MW"), series=series)


def volume_chart(hours: Sequence[HourResult]) -> Spec:
    series: list[Spec] = [
        {
            "label": _("Accepted"),
            "kind": "bar",
            "colour": "blue",
            "values": [h.accepted_mw for h in hours],
        },
        {"label": _("Need"), "kind": "line", "colour": "navy", "values": [h.need_mw for h in hours]},
        {
            "label": _("Offered"),
            "kind": "line",
            "colour": "grey",
            "dashed": True,
            "values": [h.offered_mw for h in hours],
        },
    ]
    return _by_hour(hours, y=_("MW"), series=series)


def price_chart(hours: Sequence[HourResult]) -> Spec:
    def prices(name: str) -> list[str | None]:
        return [uah_text(getattr(hour, name)) if hour.accepted_mw else None for hour in hours]

    series = [
        {
            "label": _("Marginal price"),
            "kind": "line",
            "colour": "yellow",
            "values": prices("marginal_price"),
        },
        {"label": _("Weighted price"), "kind": "line", "colour": "blue", "values": prices("weighted_price")},
    ]
    return _by_hour(hours, y=_("UAH/MW"), series=series)


def merit_order_chart(merit_order: Sequence[Row], hour: HourResult) -> Spec:
    def curve(volumes: list[tuple[int, int]]) -> list[list[object]]:
        points: list[list[object]] = []
        reached = 0
        for price, volume in filter(lambda step: step[1], volumes):
            points += [[reached, uah_text(price)], [reached + volume, uah_text(price)]]
            reached += volume
        return points

    top = uah_text(merit_order[-1].price * 11 // 10)
    return {
        "x": _("MW, cheapest first"),
        "y": _("UAH/MW"),
        "series": [
            {
                "label": _("Accepted"),
                "kind": "area",
                "colour": "blue",
                "values": curve([(r.price, r.accepted_mw) for r in merit_order]),
            },
            {
                "label": _("Offered"),
                "kind": "step",
                "colour": "navy",
                "values": curve([(r.price, r.volume_mw) for r in merit_order]),
            },
            {
                "label": _("Need"),
                "kind": "step",
                "colour": "red",
                "dashed": True,
                "values": [[hour.need_mw, 0], [hour.need_mw, top]],
            },
        ],
    }
