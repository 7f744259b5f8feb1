from uuid import UUID

from django import forms
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from balancing.parties.forms import MonthField
from balancing.reports.arithmetic import hours_of, settle
from balancing.reports.documents import download_report
from balancing.reports.hours import formulas_of, headings, member_parts, rows_of
from balancing.reports.selectors import report_for, reports_for
from balancing.rules.escrow import ReportKind
from core.accounts.roles import Permission
from core.rules import formats
from core.rules.amounts import scaled_text
from core.rules.trading_time import DAY
from core.web.access import Request, page
from core.web.paging import paginate

MOST_MEMBERS_A_DAY = 12


class ReportFilter(forms.Form):
    text = forms.CharField(label=_("Party"), required=False, max_length=100)
    kind = forms.ChoiceField(
        label=_("Kind"), choices=lambda: [("", _("All")), *ReportKind.choices()], required=False
    )
    month = MonthField(required=False)


@page(Permission.SEE_CASES)
def list_page(request: Request) -> HttpResponse:
    form = ReportFilter(request.GET)
    if not request.user.is_operator:
        del form.fields["text"]
    reports = reports_for(request.user, **(form.cleaned_data if form.is_valid() else {}))
    context = {"filters": form, "page": paginate(request, reports)}
    return render(request, "balancing/reports.html", context, status=400 if form.errors else 200)


def _written(value: object, places: int | None) -> object:
    if isinstance(value, int) and places:
        return formats.number(scaled_text(value, places))
    return "—" if value is None else value


@page(Permission.SEE_CASES)
def day_page(request: Request, id: UUID, number: int) -> HttpResponse:
    report = report_for(request.user, id)
    if not report.first_date.day <= number <= report.last_date.day:
        raise Http404
    day, settled = report.first_date.replace(day=number), settle(report)
    columns, parts = headings(settled), member_parts(report, settled)
    places = {hour: at for at, hour in enumerate(hours_of(report))}

    def largest_members(at: int) -> list[tuple[str, int]]:
        own = [(each.name or each.code, each.hourly[at]) for each in parts if each.hourly[at]]
        return sorted(own, key=lambda pair: -abs(pair[1]))[:MOST_MEMBERS_A_DAY]

    rows = [
        {
            "row": row,
            "cells": [
                _written(value, column.places) for value, column in zip(row.cells, columns, strict=True)
            ],
            "formulas": formulas_of(settled, row),
            "members": largest_members(places[row.hour]),
        }
        for row in rows_of(settled)
        if row.hour.date == day
    ]
    around = {
        name: other
        for name, other in (("before", day - DAY), ("after", day + DAY))
        if report.period.holds(other)
    }
    context = {"report": report, "day": day, "columns": columns, "rows": rows, **around}
    return render(request, "balancing/report_day.html", context)


@page(Permission.SEE_CASES)
def file_page(request: Request, id: UUID, extension: str) -> FileResponse:
    return download_report(report_for(request.user, id), extension, now=timezone.now())
