"""The officers' pages: what is missing for the next reports, and the prices in force."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from balancing.acts.selectors import cases_without_act, unsent_cases
from balancing.inputs.models import MonthPrices
from balancing.inputs.prices import price_list, prices_in_force
from balancing.overview import selectors
from balancing.parties.forms import MonthField
from balancing.parties.models import Market, Party
from balancing.rounds.events import UPDATED_DATA
from balancing.rounds.models import Round
from balancing.rounds.planning import Tally
from balancing.rules.months import month_of
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.deadlines import services as deadlines
from core.deadlines.selectors import due_for
from core.rules import formats
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.heat_map import Cell, Sequential, heat_map
from core.web.paging import paginate

MOST_TASKS = 10


class MonthForm(forms.Form):
    month = MonthField(required=False)


def _acts(**chosen: Any) -> dict[str, int]:
    to_draw, unsent = (each.filter(**chosen).count() for each in (cases_without_act(), unsent_cases()))
    return {"to_draw": to_draw, "to_sign": unsent - to_draw}


@page(Permission.SEE_ALL)
def board_page(request: Request) -> HttpResponse:
    now, rounds = (
        timezone.now(),
        paginate(request, Round.objects.order_by("is_complete", "-last_date", "first_date"), size=12),
    )
    context = {
        "market": Market.objects.first(),
        "has_parties": Party.objects.exists(),
        "page": rounds,
        "rows": [(each, None if each.is_complete else Tally(each)) for each in rounds],
        "running": selectors.running_work(),
        "deadlines": due_for(request.user, now=now).filter(term_code__startswith="balancing.")[:MOST_TASKS],
        "now": now,
        **_acts(),
    }
    return render(request, "balancing/board.html", context)


@page(Permission.SEE_ALL)
def round_page(request: Request, id: UUID) -> HttpResponse:
    round = get_object_or_404(Round, pk=id)
    tally = Tally(round)
    parties = paginate(request, selectors.lacking_parties(tally))
    context = {
        "round": round,
        "tally": tally,
        "prices": round.wanted.missing_prices() if tally.waiting else [],
        "page": parties,
        "lacks": selectors.lacks_of(tally, list(parties)),
        "running": selectors.running_work(),
        "deadlines": deadlines.running(round),
        "awaits_update": deadlines.running(round, UPDATED_DATA).exists(),
        "timeline": timeline(round),
        "now": timezone.now(),
        **(_acts(first_date=round.first_date) if round.kind.has_act else {}),
    }
    return render(request, "balancing/round.html", context)


@page(Permission.SEE_CASES)
def prices_page(request: Request) -> HttpResponse:
    form, latest = MonthForm(request.GET), MonthPrices.objects.order_by("first_date").last()
    chosen = form.cleaned_data["month"] if form.is_valid() else None
    month = month_of(chosen or (latest.first_date if latest else kyiv_date(timezone.now())))
    payment, scale = price_list(prices_in_force(month)).payment, Sequential(formats.uah, formats.whole_uah)
    titles = (
        _("Payment price for a surplus without VAT, UAH/MWh"),
        _("Payment price for a shortage without VAT, UAH/MWh"),
    )
    maps = [
        heat_map(
            title, {hour: Cell(prices[side]) for hour, prices in payment.items()}, scale, days=month.days
        )
        for side, title in enumerate(titles)
    ]
    context = {"filters": form, "month": month.first_date, "maps": maps if payment else []}
    return render(request, "balancing/prices.html", context, status=400 if form.errors else 200)
