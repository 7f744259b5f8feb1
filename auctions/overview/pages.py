from django.http import HttpResponse
from django.shortcuts import render

from auctions.details.filters import PeriodFilter
from auctions.details.models import Auction
from auctions.overview import presentation
from auctions.overview.selectors import market
from core.accounts.roles import ANYONE
from core.web.access import Request, page


@page(ANYONE)
def overview_page(request: Request) -> HttpResponse:
    filters = PeriodFilter(request.GET, Auction.objects.all())
    auctions = filters.qs if filters.is_valid() else Auction.objects.none()
    context = {"filters": filters.form, **presentation.page_figures(market(auctions))}
    return render(request, "auctions/overview.html", context)
