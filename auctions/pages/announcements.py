"""The list of auctions and each one's announcement."""

from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from auctions.awards.selectors import results_of
from auctions.details.checklist import checklist
from auctions.details.filters import AuctionFilter
from auctions.details.history import amendments
from auctions.details.need_sources import need_download
from auctions.details.selectors import find_auction, outage_at_closure, visible_auctions, with_status
from auctions.offers.selectors import own_unopened_offers
from auctions.pages.news import PUBLIC_EVENTS
from auctions.pages.relatives import relatives
from auctions.web.charts import need_chart
from auctions.web.frame import render_tab
from auctions.web.maps import MOST_HOURS_LISTED, need_map
from core.accounts.roles import ANYONE, Permission, allows
from core.audit.selectors import timeline
from core.web.access import Request, page
from core.web.paging import paginate


@page(ANYONE)
def auction_list(request: Request) -> HttpResponse:
    filters = AuctionFilter(request.GET, visible_auctions(request.user))
    shown = paginate(request, filters.qs, size=30)
    context = {"filters": filters.form, "page": shown, "auctions": with_status(shown, now=timezone.now())}
    context["own_offers"] = own_unopened_offers(request.user)
    return render(request, "auctions/details/list.html", context)


@page(ANYONE)
def announcement(request: Request, id: UUID) -> HttpResponse:
    auction, now = find_auction(request.user, id), timezone.now()
    is_staff = allows(request.user, Permission.SEE_ALL)
    context: dict[str, Any] = {
        "need_chart": len(auction.need) <= MOST_HOURS_LISTED and need_chart(auction.need),
        "need_map": need_map(auction.need),
        "peak_mw": max((hour.volume_mw for hour in auction.need), default=0),
        "amendments": amendments(auction),
        "timeline": [
            e for e in timeline(auction, *results_of(auction)) if is_staff or e.event in PUBLIC_EVENTS
        ],
        "down_since": outage_at_closure(auction, now=now),
    }
    context |= relatives(auction, reader=request.user, now=now)
    if is_staff:
        context["coal_findings"] = auction.coal_findings.select_related("unit")
    if not auction.published_at:
        context["checklist"] = items = checklist(auction, now=now)
        context["is_ready"] = not any(item.problem for item in items)
    return render_tab(request, auction, "auctions/details/announcement.html", context, tab="announcement")


@page(ANYONE)
def need_file(request: Request, id: UUID) -> FileResponse:
    return need_download(find_auction(request.user, id))
