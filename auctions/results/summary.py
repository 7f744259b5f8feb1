"""The figures, charts and tables of a results page."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from django.urls import reverse

from auctions.results.view import ResultView
from auctions.rules.outcome import HourResult, weighted_price
from auctions.web.charts import price_chart, volume_chart
from auctions.web.maps import MOST_HOURS_LISTED, covered_need_map, price_map
from core.rules.trading_time import TradingHour


class Totals(NamedTuple):
    need_mw: int
    offered_mw: int
    accepted_mw: int
    shortfall_mw: int
    marginal_price: int | None
    weighted_price: int | None
    value: int | None


def summary(view: ResultView, *, day: str) -> dict[str, Any]:
    hours = view.hours
    values = view.outcome.value_by_hour if view.shows_offers else None
    slots_by_day = {
        day: list(slots) for day, slots in groupby(range(len(hours)), lambda slot: hours[slot].date)
    }
    days: list[tuple[date, Totals]] = []
    listed = hours
    if len(hours) > MOST_HOURS_LISTED:
        days = [(each, _totals(hours, values, slots)) for each, slots in slots_by_day.items()]
        chosen = next((each for each in slots_by_day if each.isoformat() == day), hours[0].date)
        listed = [hours[slot] for slot in slots_by_day[chosen]]
    return {
        "totals": _totals(hours, values, range(len(hours))),
        **(_maps(view, hours) if days else _charts(hours)),
        "days": days,
        "listed_day": listed[0].date,
        "hours": [(hour, TradingHour(hour.date, hour.hour).clock_span) for hour in listed],
    }


def day_link(view: ResultView, day: date, *, anchor: str) -> str:
    """To one day's rows on the same page, in the same version of the results."""
    version = "" if view.is_latest else f"version={view.result.version}&"
    return f"?{version}date={day}#{anchor}"


def _charts(hours: Sequence[HourResult]) -> dict[str, Any]:
    return {"volume_chart": volume_chart(hours), "price_chart": _has_prices(hours) and price_chart(hours)}


def _maps(view: ResultView, hours: Sequence[HourResult]) -> dict[str, Any]:
    # An hour's address is the results' own, continued: reversing each of 744 would take longer than the page.
    results = reverse("results", args=[view.auction.pk])
    version = "" if view.is_latest else f"?version={view.result.version}"
    day_url = partial(day_link, view, anchor="hours")

    def hour_url(day: date, hour: int) -> str:
        return f"{results}{day}/{hour}/{version}"

    prices = [price_map(hours, day_url=day_url, hour_url=hour_url)] if _has_prices(hours) else []
    return {"maps": [*prices, covered_need_map(hours, day_url=day_url)]}


def _has_prices(hours: Sequence[HourResult]) -> bool:
    return any(hour.marginal_price is not None for hour in hours)


def _totals(hours: Sequence[HourResult], values: Sequence[int] | None, slots: Sequence[int]) -> Totals:
    chosen = [hours[slot] for slot in slots]
    need, offered = sum(hour.need_mw for hour in chosen), sum(hour.offered_mw for hour in chosen)
    accepted = sum(hour.accepted_mw for hour in chosen)
    prices = [hour.marginal_price for hour in chosen if hour.marginal_price is not None]
    value = None if values is None else sum(values[slot] for slot in slots)
    weighted = None if value is None else weighted_price(value, accepted)
    return Totals(need, offered, accepted, need - accepted, max(prices, default=None), weighted, value)
