from collections.abc import Iterator
from datetime import date
from typing import Any
from uuid import UUID

from django.db.models import Max
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from core.accounts.roles import Permission
from core.files.views import download
from core.rules.trading_time import HOUR, TradingHour, day_end, day_start, kyiv_date
from core.web.access import Request, page
from core.web.paging import paginate
from monitoring.decades.selectors import period_on
from monitoring.overview import maps, selectors
from monitoring.overview.explained import Explained, explain
from monitoring.rules.constants import constants_on
from monitoring.rules.findings import Service
from monitoring.rules.notes import all_notes, warning_label
from monitoring.telemetry.selectors import deliveries_to, frequency_coverage, live_tokens
from monitoring.telemetry.services import may_send
from monitoring.units.models import ReserveUnit
from monitoring.units.selectors import unit_for, units_for

ZOOM_MINUTES = (10, 2)


@page(Permission.SEE_CASES)
def units_page(request: Request) -> HttpResponse:
    units = paginate(request, units_for(request.user), size=100)
    rows = selectors.recent_tallies(list(units), timezone.now())
    return render(
        request, "monitoring/units.html", {"page": units, "rows": rows, "days": selectors.RECENT_DAYS}
    )


def _units_month(request: Request, unit_id: UUID) -> dict[str, Any]:
    unit, today = unit_for(request.user, unit_id), kyiv_date(timezone.now())
    latest = unit.days.filter(date__lte=today).aggregate(latest=Max("date"))["latest"]
    month = maps.Month.asked(request, latest or today)
    days = list(selectors.days_between(unit, month.first_date, month.last_date))
    pending = [day for day in days if not day.is_current]
    return {
        "unit": unit,
        "month": month,
        "days": days,
        "pending": pending,
        "may_send": may_send(request.user, unit),
    }


@page(Permission.SEE_CASES)
def unit_page(request: Request, id: UUID) -> HttpResponse:
    context, now = _units_month(request, id), timezone.now()
    hours = [each for day in context["days"] for each in selectors.found_hours(day, now)]
    warnings = [
        (day.date, hour, block, warning_label(code))
        for day in context["days"]
        for block, code, hour in day.warnings
    ]
    context |= {"maps": maps.verdict_maps(id, hours), "tally": selectors.tally(hours), "warnings": warnings}
    return render(request, "monitoring/unit.html", context)


def _sending(request: Request, unit: ReserveUnit | None) -> dict[str, Any]:
    tokens = live_tokens(unit, request.user, now=timezone.now())
    return {
        "page": paginate(request, deliveries_to(unit), size=20),
        "tokens": tokens,
        "may_send": may_send(request.user, unit),
    }


@page(Permission.SEE_CASES)
def telemetry_page(request: Request, id: UUID) -> HttpResponse:
    context = _units_month(request, id)
    seconds = {day.date: day.coverage for day in context["days"] if day.findings}
    context["coverage"] = maps.coverage_map(
        context["month"], seconds, now=timezone.now(), url=maps.hour_links(id)
    )
    return render(request, "monitoring/telemetry.html", context | _sending(request, context["unit"]))


@page(Permission.SEE_ALL)
def frequency_page(request: Request) -> HttpResponse:
    month = maps.Month.asked(request, kyiv_date(timezone.now()))
    coverage = maps.coverage_map(
        month, frequency_coverage(month.first_date, month.last_date), now=timezone.now()
    )
    return render(
        request, "monitoring/frequency.html", {"month": month, "coverage": coverage} | _sending(request, None)
    )


@page(Permission.SEE_CASES)
def schedule_page(request: Request, id: UUID) -> HttpResponse:
    context = _units_month(request, id)
    month = context["month"]
    commands = context["unit"].activations.filter(
        starts_at__gte=day_start(month.first_date), starts_at__lt=day_end(month.last_date)
    )
    context |= {"maps": maps.schedule_maps(context["days"]), "page": paginate(request, commands)}
    return render(request, "monitoring/schedule.html", context)


def _zoom(request: Request) -> range:
    """The minutes that `?from=10&to=20` asks for, or else all."""
    minutes = {str(minute): minute for minute in range(61)}
    return range(
        minutes.get(request.GET.get("from", ""), 0), minutes.get(request.GET.get("to", ""), 60)
    ) or range(60)


def _zoom_links(zoom: range) -> list[list[range]]:
    """A row of tens of minutes, and within a chosen ten a row of twos."""
    wide, close = ZOOM_MINUTES
    rows = [[range(60), *(range(start, start + wide) for start in range(0, 60, wide))]]
    if len(zoom) <= wide:
        ten = zoom.start // wide * wide
        rows.append([range(start, start + close) for start in range(ten, ten + wide, close)])
    return rows


def _command_rows(request: Request, explained: Explained) -> Iterator[dict[str, Any]]:
    """`?check=2.5` zooms the second command's chart to its fifth check."""
    for number, (command, trace) in enumerate(explained.commands, 1):
        checks = {f"{number}.{at}": check for at, check in enumerate(trace.checked.checks, 1)}
        chosen = checks.get(request.GET.get("check", ""))
        yield {
            "command": command,
            "checked": trace.checked,
            "checks": checks,
            "chosen": chosen,
            "svg": trace.svg(chosen),
        }


@page(Permission.SEE_CASES)
def hour_page(request: Request, id: UUID, day: date, hour: int) -> HttpResponse:
    explained, zoom, url = explain(unit_for(request.user, id), day, hour), _zoom(request), maps.hour_links(id)
    start, close = explained.hour.starts_at, ZOOM_MINUTES[-1]
    blocks = [
        {
            "block": block,
            "svg": block.svg(range(60 * zoom.start, 60 * zoom.stop)),
            "spells": [
                (each, at := each.starts_at.minute // close * close, at + close) for each in block.spells
            ],
        }
        for block in explained.blocks
    ]
    is_manual = any(each.service is not Service.FCR for each in explained.services)
    context = {
        "unit": explained.unit,
        "explained": explained,
        "blocks": blocks,
        "commands": list(_command_rows(request, explained)),
        "holds_fcr": any(each.service is Service.FCR and each.volume_mw for each in explained.services),
        "zoom": zoom,
        "zooms": _zoom_links(zoom),
        "least": constants_on(day).least_seconds,
        "is_over": start + HOUR <= timezone.now(),
        "period": period_on(explained.unit.provider_id, day),
        "earlier": url(TradingHour.containing(start - HOUR)),
        "later": url(TradingHour.containing(start + HOUR)),
        "notes": all_notes(fcr=bool(blocks), manual=is_manual),
    }
    return render(request, "monitoring/hour.html", context)


@page(Permission.SEE_CASES)
def hour_data_page(request: Request, id: UUID, day: date, hour: int) -> FileResponse:
    explained = explain(unit_for(request.user, id), day, hour)
    asked = {name: request.GET.get(name, "") for name in ("block", "command")}
    return download(*explained.seconds_file(**asked))
