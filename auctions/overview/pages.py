from collections.abc import Callable
from datetime import date
from typing import Any
from uuid import UUID

from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.overview import charts, questions, shares
from auctions.overview.cost_prices import REFERENCE_KCAL_PER_M3
from auctions.overview.scope import USUAL_DAYS, MarketFilter, Scope, scope_of, usual_periods
from auctions.overview.selectors import history, marginal_prices
from auctions.rules import screens
from core.accounts.roles import ANYONE, Permission
from core.rules import formats
from core.rules.trading_time import days_from
from core.web.access import Request, page
from core.web.heat_map import Cell, HeatMap, Sequential, heat_map
from core.web.paging import paginate
from core.web.public_pages import shared_by_visitors, tagged

Figures = Callable[[Scope], dict[str, Any]]


def _render(request: Request, tab: str, figures: Figures, **context: Any) -> HttpResponse:
    """The filter shows the dates that apply, and every link keeps them."""
    filters = MarketFilter(request.GET, Auction.objects.none())
    if filters.is_valid():
        scope, chosen = scope_of(filters.form.cleaned_data), QueryDict(mutable=True)
        chosen.update({"delivery_from": str(scope.first_date), "delivery_to": str(scope.last_date)})
        chosen.update({name: request.GET[name] for name in ("cross_section", "by") if request.GET.get(name)})
        filters = MarketFilter(chosen, Auction.objects.none())
        context |= {
            "scope": scope,
            "query": chosen.urlencode(),
            "usual_periods": usual_periods(),
            **figures(scope),
        }
    if tab in ("same_prices", "held_back"):
        del filters.form.fields["by"]
    return tagged(
        render(request, f"auctions/overview/{tab}.html", {"filters": filters.form, "tab": tab, **context})
    )


@shared_by_visitors
@page(ANYONE)
def overview_page(request: Request) -> HttpResponse:
    def figures(scope: Scope) -> dict[str, Any]:
        whole, periods = history(scope)
        if not periods:
            return {}
        return {
            "whole": whole,
            "page": paginate(request, periods[::-1]),
            "shares": shares.shares(scope, whole),
            "price_chart": charts.prices(scope, periods),
            "volume_chart": charts.volumes(scope, periods),
            "price_map": _price_map(marginal_prices(scope)) if scope.days <= USUAL_DAYS else None,
        }

    return _render(request, "prices", figures)


def _price_map(prices: dict[tuple[date, int], int]) -> HeatMap | None:
    if not prices:
        return None
    scale = Sequential(write=formats.uah, brief=lambda kopecks: str((kopecks + 50) // 100), hue="amber")
    cells = {hour: Cell(price) for hour, price in prices.items()}
    return heat_map(
        _("Marginal price, UAH/MW without VAT"), cells, scale, days=days_from(min(prices)[0], max(prices)[0])
    )


@shared_by_visitors
@page(ANYONE)
def competition_page(request: Request) -> HttpResponse:
    def figures(scope: Scope) -> dict[str, Any]:
        market = history(scope)
        if not market.periods:
            return {}
        (whole, rows), providers = shares.competition(scope, market), shares.shares(scope, market.whole)
        needed = [each for each in providers if each.indispensable_hours]
        return {
            "whole": whole,
            "page": paginate(request, rows[::-1]),
            "indispensable": sorted(needed, key=lambda each: -each.indispensable_hours),
            "reference_kcal": REFERENCE_KCAL_PER_M3,
            "hhi_chart": charts.concentration(scope, rows),
            "share_chart": charts.shares(scope, rows, providers),
            "offered_chart": charts.offered_against_need(scope, market.periods),
            "cost_chart": whole.cost_ceiling is not None and charts.against_cost(scope, rows),
        }

    return _render(request, "competition", figures)


@shared_by_visitors
@page(ANYONE)
def provider_page(request: Request, id: UUID) -> HttpResponse:
    provider = shares.listed_provider(id)

    def figures(scope: Scope) -> dict[str, Any]:
        market = history(scope)
        whole, periods = shares.provider_history(provider, scope, market)
        if not whole.offered_mwh:
            return {}
        shown = paginate(request, shares.provider_auctions(provider, scope), size=USUAL_DAYS)
        return {
            "whole": whole,
            "page": shown,
            "auctions": shares.with_auctions(list(shown)),
            "volume_chart": charts.provider_volumes(scope, periods),
            "price_chart": charts.provider_prices(scope, periods, market.periods),
        }

    return _render(request, "provider", figures, provider=provider)


@page(Permission.READ_AUDIT)
def same_prices_page(request: Request) -> HttpResponse:
    limits = {"percent": screens.LEAST_SAME_PERCENT, "hours": screens.LEAST_SAME_HOURS}
    return _render(request, "same_prices", _asking(request, questions.SAME_PRICES), **limits)


@page(Permission.READ_AUDIT)
def held_back_page(request: Request) -> HttpResponse:
    return _render(
        request, "held_back", _asking(request, questions.HELD_BACK), percent=screens.LEAST_HELD_PERCENT
    )


def _asking(request: Request, screen: questions.Screen) -> Figures:
    def figures(scope: Scope) -> dict[str, Any]:
        shown = paginate(request, screen.groups(scope), size=20)
        return {"page": shown, "questions": screen.word(scope, list(shown))}

    return figures
