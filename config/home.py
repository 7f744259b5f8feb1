"""The first page: what the visitor must do next, and the auctions of the moment."""

from datetime import datetime

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from auctions.details.models import Status
from auctions.details.selectors import current_auctions, latest_with_results, with_status
from auctions.offers.selectors import own_unopened_offers
from auctions.overview.glance import market_at_a_glance
from config.help import topics_for
from config.setting_up import awaiting_confirmation, unfinished_setup
from core.accounts.models import User
from core.accounts.roles import ANYONE, Permission, allows
from core.deadlines.selectors import due_for, tasks_of
from core.installation.models import OperatorProfile
from core.rules.systems import System
from core.systems.selectors import systems_on
from core.web.access import Request, page
from core.web.paging import paginate
from providers.admission.selectors import paused_provider_ids
from providers.applications.selectors import open_application
from providers.register.models import Provider, Standing


@page(ANYONE)
def home(request: Request) -> HttpResponse:
    user, now = request.user, timezone.now()
    if not user.is_authenticated and System.RESERVE not in systems_on():
        running = [system for system in System if system in systems_on()]
        return render(request, "home_without_auctions.html", {"running": running, "topics": topics_for(user)})
    current = with_status(current_auctions(user, now=now), now=now)
    context: dict[str, object] = {
        "now": now,
        "topics": topics_for(user),
        "current": current,
        "decided": with_status(latest_with_results(), now=now),
    }
    if allows(user, Permission.SEE_COMPANY):
        context |= _company_context(user, now)
    if user.is_authenticated:
        due = due_for(user, now=now)
        context["page"] = context["deadlines"] = paginate(request, due, size=20)
        context["only_watches"] = not tasks_of(user)
        context["is_unset"] = user.is_operator and not OperatorProfile.load().name
    if allows(user, Permission.ADMINISTER):
        context["setup"] = unfinished_setup()
        context["unconfirmed"] = awaiting_confirmation(now=now)
    if not user.is_authenticated:
        return render(request, "home.html", context | market_at_a_glance())
    if user.can(Permission.TRADE) or user.can(Permission.RUN_AUCTIONS):
        context["next_gate"] = next(
            (each for each in current if each[1] in (Status.OPEN, Status.ANNOUNCED)), None
        )
    context["news"] = user.notices.filter(read_at=None).order_by("-created_at")[:4]
    return render(request, "to_do.html", context)


def _company_context(user: User, now: datetime) -> dict[str, object]:
    provider = Provider.objects.get(members=user)
    is_applying = provider.standing == Standing.CANDIDATE
    return {
        "provider": provider,
        "cannot_offer": provider.standing != Standing.REGISTERED or not provider.is_reserve_provider,
        "is_paused": provider.pk in paused_provider_ids(now),
        "application": open_application(provider, now=now) if is_applying else None,
        "own_offers": own_unopened_offers(user),
    }
