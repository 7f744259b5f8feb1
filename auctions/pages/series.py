"""A series' page: its pattern, its auctions, and a company's own standing offers."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from auctions.details.models import Status
from auctions.details.selectors import in_status, with_status
from auctions.offers.selectors import own_unopened_offers
from auctions.series.models import State
from auctions.series.occurrences import hindrances
from auctions.series.selectors import auctions_of, coming_plans, find_series
from auctions.standing.selectors import seats
from core.accounts.roles import ANYONE, Permission, allows
from core.audit.selectors import timeline
from core.web.access import Request, page
from core.web.paging import paginate

SHOWN = 5


@page(ANYONE)
def series_page(request: Request, id: UUID) -> HttpResponse:
    series, user, now = find_series(id), request.user, timezone.now()
    auctions = auctions_of(series, reader=user)
    shown = paginate(request, auctions.filter(published_at__isnull=False).defer("need_by_day"), size=10)
    drafts = reversed(auctions.filter(published_at=None)[: 2 * SHOWN])
    plans = coming_plans(series, now=now, count=SHOWN) if series.state == State.RUNNING else []
    announced = auctions.filter(in_status(Status.ANNOUNCED, now=now)).values_list("gate_opens_at", flat=True)
    openings = [*filter(None, announced), *(plan.gate_opens_at for plan in plans)]
    context: dict[str, Any] = {
        "next_opening": min((each for each in openings if each > now), default=None),
        "series": series,
        "now": now,
        "page": shown,
        "auctions": with_status(shown, now=now),
        "own_offers": own_unopened_offers(user),
        "drafts": [(draft, hindrances(series, draft, now=now)) for draft in drafts],
        "plans": [(plan, sum(hour.volume_mw for hour in plan.need)) for plan in plans],
        "timeline": timeline(series)[-2 * SHOWN :],
    }
    if allows(user, Permission.SEE_COMPANY):
        context["seats"] = seats(series, member=user, now=now)
    return render(request, "auctions/series/series.html", context)
