"""The figures of the schedule's page: the period at a glance, and one day unit by unit."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.rules.schedule import Line, total
from auctions.schedule import exports
from auctions.schedule.selectors import Schedule, by_day
from auctions.schedule.wording import remark_on, remarks
from core.rules.trading_time import kyiv_date, trading_hours
from core.web.heat_map import Cell, HeatMap, Mark, Sequential, heat_map


def page_figures(schedule: Schedule, asked: dict[str, Any], *, day: str) -> dict[str, Any]:
    days = by_day(schedule.lines)
    totals = {each: Line("", each, total(lines)) for each, lines in days.items()}
    slots = [slot for line in schedule.lines for slot in line.slots]
    query = urlencode({name: value for name, value in asked.items() if value})
    context = {
        "schedule": schedule,
        "query": query,
        "fits_a_pdf": len(schedule.lines) <= exports.MOST_PDF_LINES,
        "awarded_mwh": sum(slot.awarded_mw for slot in slots),
        "not_final_mwh": sum(slot.awarded_mw for slot in slots if not slot.is_final),
        "peak_mw": max((slot.awarded_mw for line in totals.values() for slot in line.slots), default=0),
        "changed_days": sorted(
            {line.date for line in schedule.lines if any(slot.has_remark for slot in line.slots)}
        ),
    }
    if not days:
        return context
    today = kyiv_date(schedule.now)
    usual = today if today in days else next(iter(days))
    chosen = next((each for each in days if each.isoformat() == day), usual)
    return (
        context | _day_figures(schedule, days, chosen) | {"total": totals[chosen], "map": _map(totals, query)}
    )


def _map(totals: dict[date, Line], query: str) -> HeatMap:
    changed, not_final = Mark(_("Changed"), "frame"), Mark(_("Not final"), "corner")
    cells = {
        (day, hour): Cell(
            slot.awarded_mw, mark=changed if slot.has_remark else None if slot.is_final else not_final
        )
        for day, line in totals.items()
        for hour, slot in enumerate(line.slots, 1)
        if not slot.is_empty
    }
    return heat_map(_("Awarded, MW"), cells, Sequential(low=0), day_url=lambda day: f"?{query}&day={day}#day")


def _day_figures(schedule: Schedule, days: dict[date, list[Line]], chosen: date) -> dict[str, Any]:
    lines = days[chosen]
    numbers = {number for line in lines for number in line.auction_numbers}
    return {
        "day": chosen,
        "previous": max((each for each in days if each < chosen), default=None),
        "next": min((each for each in days if each > chosen), default=None),
        "hours": trading_hours(chosen, chosen),
        "lines": [
            (line, schedule.units.get(line.unit), [(run, remark_on(run.slot)) for run in line.runs])
            for line in lines
        ],
        "remarks": remarks(lines),
        "auctions": Auction.objects.filter(number__in=numbers).only("number", "title").order_by("number"),
    }
