from datetime import date, datetime
from typing import Any
from uuid import UUID

from django.forms import Form
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from billing.prices import forms, services
from billing.prices.models import DayAhead, Rate
from billing.prices.selectors import STANDARD_VAT_PERCENT
from billing.prices.tables import read_trades, trades_csv
from core.accounts.models import User
from core.accounts.roles import Permission
from core.files.views import download
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import service_page
from core.web.paging import paginate

_BACK = "settlement-prices"


def _consequence() -> str:
    return _("Unsigned acts that it changes are withdrawn, and signed ones get a correcting act.")


@page(Permission.SEE_ALL)
def prices_page(request: Request) -> HttpResponse:
    rates = list(Rate.objects.all())
    context = {
        "page": paginate(request, DayAhead.objects.all(), size=18),
        "gas_caps": [rate for rate in rates if rate.kind == Rate.Kind.GAS_CAP],
        "vat_rates": [rate for rate in rates if rate.kind == Rate.Kind.VAT],
        "standard_vat": STANDARD_VAT_PERCENT,
    }
    return render(request, "billing/prices.html", context)


@page(Permission.SETTLE)
def rate_page(request: Request, kind: Rate.Kind) -> HttpResponse:
    return service_page(
        request,
        forms.GasCapForm if kind == Rate.Kind.GAS_CAP else forms.VatForm,
        services.set_rate,
        {"kind": kind},
        title=str(kind.label),
        intro=_consequence(),
        submit=_("Save"),
        back=_BACK,
    )


@page(Permission.SETTLE)
def remove_rate_page(request: Request, id: UUID) -> HttpResponse:
    rate = get_object_or_404(Rate, pk=id)
    title = _("Remove the entry from %s?") % formats.day(rate.first_date)
    intro = f"{rate.get_kind_display()}: {formats.number(rate.value)}. {_consequence()}"
    options = {"title": title, "intro": intro, "submit": _("Remove")}
    return service_page(request, Form, services.remove_rate, {"rate": rate}, back=_BACK, **options)


@page(Permission.SETTLE)
def day_ahead_page(request: Request) -> HttpResponse:
    return service_page(
        request,
        forms.DayAheadForm,
        services.set_day_ahead_price,
        title=_("Set a decade's day-ahead price"),
        intro=_consequence(),
        submit=_("Save"),
        back=_BACK,
        initial=request.GET.dict(),
    )


def import_tables(
    *, sources: list[tuple[str, Any]], day: date | None, actor: User, now: datetime
) -> list[DayAhead]:
    return services.import_trades(days=read_trades(sources, day=day), actor=actor, now=now)


@page(Permission.SETTLE)
def import_page(request: Request) -> HttpResponse:
    return service_page(
        request,
        forms.TradesForm,
        import_tables,
        title=_("Import hourly day-ahead prices"),
        intro=_(
            "This changes no act. Once a decade has all its days, you see its weighted price and can set it."
        ),
        submit=_("Import"),
        back=_BACK,
    )


@page(Permission.SEE_ALL)
def trades_page(request: Request, id: UUID) -> HttpResponseBase:
    return download_trades(id)


def download_trades(day_ahead_id: UUID) -> HttpResponseBase:
    day_ahead = get_object_or_404(DayAhead, pk=day_ahead_id)
    return download(trades_csv(day_ahead), f"day-ahead-{day_ahead.first_date}.csv")
