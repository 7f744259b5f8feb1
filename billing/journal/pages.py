from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.cases.filters import PeriodFilter
from billing.journal.files import download_journal
from billing.journal.records import journal
from billing.ledger.models import Document
from core.accounts.roles import Permission
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.paging import paginate

_LABELS = dict(Document.choices) | {
    "invoice": _("Invoice"),
    "tax_invoice": _("Tax invoice"),
    "vat_adjustment": _("VAT adjustment"),
}


@page(Permission.SEE_CASES, methods=("GET", "HEAD"))
def journal_page(request: Request) -> HttpResponseBase:
    today = kyiv_date(timezone.now())
    filters = PeriodFilter(request.user, request.GET, since=today.replace(day=1), until=today)
    if filters.is_valid() and (extension := request.GET.get("file", "")) in ("csv", "xlsx"):
        return download_journal(extension, **filters.chosen())
    shown = paginate(request, journal(**filters.chosen()) if filters.is_valid() else [])
    context = {"filters": filters, "page": shown, "rows": [(row, _LABELS[row.type]) for row in shown]}
    return render(request, "billing/balances/journal.html", context)
