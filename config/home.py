"""The first page: what the visitor must do next, and the auctions of the moment."""

from datetime import datetime

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from auctions.details.models import Status
from auctions.details.selectors import current_auctions, latest_with_results, with_status
from auctions.offers.selectors import own_unopened_offers
from auctions.overview.glance import market_at_a_glance
from billing.acts.models import Act
from billing.cases.kinds import Kind
from billing.cases.models import Case
from config.help import topics_for
from config.newcomers import newcomers_for
from config.setting_up import awaiting_confirmation, unfinished_setup
from core.accounts.models import User
from core.accounts.roles import ANYONE, Permission, allows
from core.deadlines.models import Deadline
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
    running = [system for system in System if system in systems_on()]
    if not user.is_authenticated and System.RESERVE not in running:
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
        context["page"] = shown = paginate(request, due, size=20)
        context["deadlines"] = _with_kinds_of_act(list(shown))
        context["newcomers"] = newcomers_for(user, now=now)
        context["only_watches"] = not tasks_of(user)
        context["is_unset"] = user.is_operator and not OperatorProfile.load().name
    if allows(user, Permission.ADMINISTER):
        context["setup"] = unfinished_setup()
        context["unconfirmed"] = awaiting_confirmation(now=now)
    if not user.is_authenticated:
        return render(request, "home.html", context | market_at_a_glance() | {"running": running})
    if user.can(Permission.TRADE) or user.can(Permission.RUN_AUCTIONS):
        context["next_gate"] = next(
            (each for each in current if each[1] in (Status.OPEN, Status.ANNOUNCED)), None
        )
    context["news"] = user.notices.filter(read_at=None).order_by("-created_at")[:4]
    return render(request, "to_do.html", context)


def _with_kinds_of_act(deadlines: list[Deadline]) -> list[Deadline]:
    """Four tasks to sign an act would otherwise differ only by a mark such as IMB."""
    if deadlines and systems_on() != {System.RESERVE}:
        subjects = [each.subject_id for each in deadlines]
        codes = dict(Case.objects.filter(pk__in=subjects).values_list("pk", "kind_code"))
        codes.update(Act.objects.filter(pk__in=subjects).values_list("pk", "case__kind_code"))
        for each in deadlines:
            if each.subject_id in codes:
                vars(each)["kind_of_act"] = Kind.known[codes[each.subject_id]].title
    return deadlines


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
