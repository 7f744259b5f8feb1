from datetime import date

from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from billing.balances.positions import positions
from core.accounts.roles import Permission
from core.files.views import download
from core.rules.trading_time import FIRST_DATE, LAST_DATE
from core.web.access import Request, page
from core.web.paging import paginate
from settlement.decades.models import Settlement
from settlement.reports import selectors
from settlement.reports.filters import ReportPageFilter
from settlement.reports.jobs import open_package
from settlement.reports.package import package_months


@page(Permission.SEE_ALL)
def reports_page(request: Request) -> HttpResponseBase:
    chosen, now = ReportPageFilter(request.GET, Settlement.objects.all()), timezone.now()
    day = chosen.day(now)
    if "xlsx" in request.GET:
        return download(
            selectors.balances_workbook(positions(chosen.qs, day=day, now=now)), f"balances-{day}.xlsx"
        )
    balances, decades = selectors.summed_balances(chosen.qs, day=day, now=now)
    context = {
        "filters": chosen.form,
        "balances": balances,
        "total": selectors.Money.total(each.money for each in balances),
        "overdue": [(each.case, late) for each in decades if (late := selectors.Money.of([each]).overdue)],
        "day": day,
        "page": paginate(request, package_months(now), size=12),
    }
    return render(request, "settlement/reports.html", context)


@page(Permission.SEE_ALL)
def package_page(request: Request, year: int, month: int) -> HttpResponseBase:
    return download_package(year, month)


def download_package(year: int, month: int) -> HttpResponseBase:
    if not (FIRST_DATE.year <= year <= LAST_DATE.year and 1 <= month <= 12):
        raise Http404
    return download(
        open_package(date(year, month, 1), now=timezone.now()), f"regulator-{year}-{month:02d}.zip"
    )


@page(Permission.SEE_COMPANY)
def performance_page(request: Request) -> HttpResponse:
    assert request.user.company_id is not None
    figures = selectors.performance(request.user.company_id, now=timezone.now())
    shown = paginate(request, figures["auctions"], size=30)
    context = figures | {"page": shown, "auctions": selectors.with_win_rates(shown)}
    return render(request, "settlement/performance.html", context)
