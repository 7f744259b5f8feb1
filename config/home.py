"""The first page: what the visitor must do next, and the auctions of the moment."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from auctions.details.selectors import current_auctions, latest_with_results, with_status
from config.help import topics_for
from core.accounts.roles import ANYONE
from core.deadlines.selectors import due_for
from core.installation.models import OperatorProfile
from core.web.access import Request, page
from core.web.paging import paginate
from providers.register.models import Provider, Standing


@page(ANYONE)
def home(request: Request) -> HttpResponse:
    user, now = request.user, timezone.now()
    context: dict[str, object] = {
        "now": now,
        "topics": topics_for(user),
        "current": with_status(current_auctions(user, now=now), now=now),
        "decided": with_status(latest_with_results(), now=now),
    }
    if user.is_authenticated:
        context["page"] = context["deadlines"] = paginate(request, due_for(user), size=20)
        context["is_unset"] = user.is_operator and not OperatorProfile.load().name
        context["is_applying"] = Provider.objects.filter(members=user, standing=Standing.CANDIDATE).exists()
    return render(request, "home.html", context)
