"""The calculation's pages, alike for the inputs in force and for an issued act."""

from itertools import accumulate, pairwise
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.acts.selectors import act_for
from billing.payments.account import Account
from core.accounts.roles import Permission
from core.files.views import download
from core.rules import formats
from core.rules.amounts import mwh_text, rounded_text, uah_text
from core.web.access import Request, page
from settlement.acts.documents import hourly_workbook
from settlement.decades.models import Settlement
from settlement.decades.selectors import settlement_for
from settlement.inputs.loading import load_inputs
from settlement.inputs.stated import stated_calculation
from settlement.rules import explanation
from settlement.rules.calculation import Calculation, Deductions, Line, calculate
from settlement.rules.metering import by_hour_and_day


@page(Permission.SEE_CASES)
def calculation_page(request: Request, id: UUID) -> HttpResponse:
    settlement = settlement_for(request.user, id)
    context = {"settlement": settlement, "account": Account.load(settlement, timezone.now())}
    return _breakdown(request, load_inputs(settlement).calculation, context)


@page(Permission.SEE_CASES)
def act_calculation_page(request: Request, id: UUID) -> HttpResponse:
    act = act_for(request.user, id)
    return _breakdown(request, stated_calculation(act.issued), {"settlement": act.case, "act": act})


@page(Permission.SEE_CASES)
def calculation_workbook(request: Request, id: UUID) -> HttpResponseBase:
    return download_calculation(settlement_for(request.user, id))


def download_calculation(settlement: Settlement) -> HttpResponseBase:
    workbook = hourly_workbook(calculate(load_inputs(settlement).statement))
    return download(workbook, f"calculation-{settlement.provider.edrpou}-{settlement.first_date}.xlsx")


def _breakdown(request: Request, calculation: Calculation | None, context: dict[str, Any]) -> HttpResponse:
    if calculation and "unit" in request.GET:
        wanted = (request.GET["unit"], request.GET.get("fuel"))
        line = next((line for line in calculation.lines if (line.unit.code, line.fuel) == wanted), None)
        if line is None:
            raise Http404
        return render(
            request, "settlement/calculation_line.html", context | _of_line(line, request.GET.get("date"))
        )
    return render(
        request, "settlement/calculation.html", context | (_of_decade(calculation) if calculation else {})
    )


def _of_decade(calculation: Calculation) -> dict[str, Any]:
    return {
        "calculation": calculation,
        "lines": [
            (line, None if line.compliance is None else rounded_text(line.compliance, 6))
            for line in calculation.lines
        ],
        "notes": explanation.calculation_notes(calculation),
        "pay_by_day": calculation.pay_by_day,
        "pay_by_hour": by_hour_and_day(calculation.pay_by_hour)[1],
        **_waterfall(calculation.deductions),
    }


def _of_line(line: Line, day: str | None) -> dict[str, Any]:
    chosen = next((each for each in line.days if each.isoformat() == day), line.hours[0].date)
    series = [
        {"label": _("Won"), "kind": "step", "colour": "navy", "values": [hour.won_mw for hour in line.hours]},
        {
            "label": _("Delivered"),
            "kind": "area",
            "colour": "green",
            "values": [mwh_text(hour.delivered) for hour in line.hours],
        },
    ]
    labels = [f"{formats.day(hour.date)}, {hour.hour}" for hour in line.hours]
    return {
        "line": line,
        "formulas": explanation.line_formulas(line),
        "notes": explanation.line_notes(line),
        "day": chosen,
        "hours": [
            (hour, explanation.hour_formulas(line, hour)) for hour in line.hours if hour.date == chosen
        ],
        "delivery_chart": {"labels": labels, "y": _("MW"), "series": series},
        **_waterfall(line.deductions),
    }


def _waterfall(deductions: Deductions) -> dict[str, Any]:
    awarded, *taken, amount = deductions
    labels = [_("Awarded value"), _("Under-delivery"), _("Cost price"), "COMPL", _("Pay without VAT")]
    levels = list(accumulate(taken, lambda level, part: level - part, initial=awarded))
    drops = [[uah_text(lower), uah_text(upper)] for upper, lower in pairwise(levels)]
    ends = [uah_text(awarded), None, None, None, uah_text(amount)]
    series = [
        {"label": _("Value"), "kind": "bar", "colour": "blue", "values": ends},
        {"label": _("Taken off"), "kind": "bar", "colour": "red", "values": [None, *drops, None]},
    ]
    return {
        "waterfall": {"labels": labels, "y": _("UAH"), "stacked": True, "series": series},
        "waterfall_figures": list(zip(labels, [awarded, *(-part for part in taken), amount], strict=True)),
    }
