"""What the head and tabs of an auction's pages need. Their templates extend `auctions/frame.html`."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from auctions.details.models import Auction


def render_tab(
    request: HttpRequest,
    auction: Auction,
    template: str,
    context: dict[str, Any],
    *,
    tab: str,
    status: int = 200,
) -> HttpResponse:
    now = timezone.now()
    frame = {"auction": auction, "status": auction.status(now), "now": now, "tab": tab}
    return render(request, template, frame | context, status=status)
