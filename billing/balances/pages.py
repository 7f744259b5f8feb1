from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.balances import selectors
from billing.balances.forms import DayFilter
from billing.balances.reconciliation import download_act, reconcile
from billing.cases.filters import PeriodFilter
from core.accounts.roles import Permission
from core.rules.refusals import Refusal
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.forms import show_refusal
from core.web.paging import paginate

READ = ("GET", "HEAD")


@page(Permission.SEE_CASES, methods=READ)
def balances_page(request: Request) -> HttpResponse:
    now = timezone.now()
    filters = DayFilter(request.user, request.GET, as_of=kyiv_date(now))
    context: dict[str, Any] = {"filters": filters}
    if filters.is_valid():
        rows = selectors.balances(**filters.chosen(), now=now)
        total = selectors.total(rows)
        claims = paginate(request, sorted(total.claims, key=lambda claim: -claim.days_late))
        unallocated = [(row, abs(row.unallocated)) for row in rows if row.unallocated]
        context |= {"rows": rows, "total": total, "page": claims, "unallocated": unallocated}
    return render(request, "billing/balances/balances.html", context)


def _this_year(request: Request) -> PeriodFilter:
    today = kyiv_date(timezone.now())
    return PeriodFilter(request.user, request.GET, since=today.replace(month=1, day=1), until=today)


@page(Permission.SEE_CASES, methods=READ)
def reconciliation_page(request: Request) -> HttpResponseBase:
    filters, found, now = _this_year(request), None, timezone.now()
    if company := filters.fields.get("company"):
        company.empty_label = _("Choose a company")  # type: ignore[attr-defined]
    if filters.is_valid() and filters.chosen()["company_id"]:
        try:
            found = reconcile(**filters.chosen(), now=now)
        except Refusal as refusal:
            show_refusal(filters, refusal)
    if found and "pdf" in request.GET:
        return download_act(found, now)
    return render(request, "billing/balances/reconciliation.html", {"filters": filters, "found": found})


@page(Permission.SEE_CASES, methods=READ)
def interest_page(request: Request) -> HttpResponse:
    filters = _this_year(request)
    rows = selectors.late_interest(**filters.chosen(), now=timezone.now()) if filters.is_valid() else []
    context = {
        "filters": filters,
        "page": paginate(request, rows),
        "on_operator": sum(row.interest for row in rows if row.case.operator_pays),
        "on_companies": sum(row.interest for row in rows if not row.case.operator_pays),
    }
    return render(request, "billing/balances/interest.html", context)
