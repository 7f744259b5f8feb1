"""An auction's hours as heat maps."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import date

from django.utils.translation import gettext as _

from auctions.rules.outcome import HourResult, Row
from auctions.rules.steps import HourNeed
from core.rules import formats
from core.web.heat_map import Cell, HeatMap, Mark, Sequential, heat_map

DayUrl = Callable[[date], str]
HourUrl = Callable[[date, int], str]

# Up to three days, hours can be drawn and listed one by one. Beyond that they are a map.
MOST_HOURS_LISTED = 75


def need_map(need: Sequence[HourNeed]) -> HeatMap:
    cells = {(hour.date, hour.hour): Cell(hour.volume_mw) for hour in need}
    return heat_map(_("Need, MW"), cells, Sequential())


def covered_need_map(hours: Sequence[HourResult], *, day_url: DayUrl) -> HeatMap:
    short = Mark(_("Shortfall"))
    cells = {(h.date, h.hour): Cell(h.need_mw, mark=short if h.shortfall_mw else None) for h in hours}
    return heat_map(_("Need, MW"), cells, Sequential(), day_url=day_url)


def price_map(hours: Sequence[HourResult], *, day_url: DayUrl, hour_url: HourUrl) -> HeatMap:
    cells = {(h.date, h.hour): Cell(h.marginal_price, hour_url(h.date, h.hour)) for h in hours}
    scale = Sequential(formats.uah, formats.whole_uah, hue="amber")
    return heat_map(_("Marginal price, UAH/MW without VAT"), cells, scale, day_url=day_url)


def awards_map(rows: Iterable[Row], *, day_url: DayUrl) -> HeatMap:
    """Every hour that the rows offer for, with what they won in it together."""
    won: Counter[tuple[date, int]] = Counter()
    for row in rows:
        won[row.date, row.hour] += row.accepted_mw
    cells = {hour: Cell(volume_mw) for hour, volume_mw in won.items()}
    return heat_map(_("Accepted, MW"), cells, Sequential(low=0), day_url=day_url)
