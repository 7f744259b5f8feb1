from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import ANYONE, Permission
from core.audit.selectors import timeline
from core.rules.systems import MarketRole, usual_roles
from core.systems.selectors import roles_on_offer
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate
from providers.admission.selectors import gas_contracts_for
from providers.applications.selectors import applications_for, open_application
from providers.publications.models import Publication
from providers.register.extracts import issue_extract
from providers.register.filters import ProviderFilter, RegisterFilter, listed_role
from providers.register.forms import StandingForm
from providers.register.models import Provider, Standing
from providers.register.selectors import current_declarations, providers_for, register_entries
from providers.register.standing import change_standing

RECENT_EXTRACTS = 5


@page(ANYONE)
def register(request: Request) -> HttpResponse:
    if "role" not in request.GET and (first := roles_on_offer()[0]) != MarketRole.RESERVE_PROVIDER:
        return redirect(reverse("register", query={"role": first}))
    role = listed_role(request.GET)
    filters = RegisterFilter(request.GET, register_entries(role))
    context = {
        "role": MarketRole(role),
        "filters": filters.fitted_form(),
        "page": paginate(request, filters.qs, size=25),
        "publications": Publication.in_force(),
        "earlier_publications": Publication.objects.exclude(withdrawn_at=None).select_related("file"),
    }
    return render(request, "providers/register.html", context)


@page(Permission.SEE_ALL)
def provider_list(request: Request) -> HttpResponse:
    filters = ProviderFilter(request.GET, providers_for(request.user))
    context = {"filters": filters.fitted_form(), "page": paginate(request, filters.qs)}
    return render(request, "providers/provider_list.html", context)


@page(Permission.SEE_COMPANY)
def company(request: Request) -> HttpResponse:
    return _provider_page(request, providers_for(request.user).get())


@page(Permission.SEE_CASES)
def provider(request: Request, id: UUID) -> HttpResponse:
    return _provider_page(request, get_object_or_404(providers_for(request.user), pk=id))


@page(Permission.KEEP_REGISTER)
def standing(request: Request, id: UUID, standing: str) -> HttpResponse:
    provider = get_object_or_404(Provider, pk=id)
    wording = {
        Standing.SUSPENDED: (
            _("Suspend"),
            _(
                "Its units can't offer until it is reinstated, and offers already sent are excluded at any gate that closes before then. Its awards stand."
            ),
        ),
        Standing.REGISTERED: (_("Reinstate"), _("Its units can offer again at once.")),
        Standing.REMOVED: (
            _("Remove from the Register"),
            _(
                "Its units can't offer, its offers in open auctions will be excluded, and it can come back only by a new application. Its awards stand."
            ),
        ),
    }
    verb, effect = wording[Standing(standing)]
    if provider.roles != usual_roles():
        for_all = _("The standing is the company's, in all its market roles.")
        effect = f"{for_all} {effect}" if provider.is_reserve_provider else for_all

    def act(data: dict[str, str]) -> Provider:
        change_standing(provider=provider, standing=standing, actor=request.user, now=timezone.now(), **data)
        return provider

    title = f"{verb}: {provider.name}"
    return form_page(
        request,
        StandingForm,
        act=act,
        title=title,
        intro=effect,
        submit=verb,
        back=provider,
        check_first=True,
    )


@page(Permission.SEE_CASES, methods=("POST",))
def extract(request: Request, id: UUID) -> HttpResponse:
    provider = get_object_or_404(providers_for(request.user), pk=id)
    issued = issue_extract(provider=provider, actor=request.user, now=timezone.now())
    messages.success(request, _("Extract № %s is ready to download below.") % issued.number)
    return redirect(provider)


def _provider_page(request: Request, provider: Provider) -> HttpResponse:
    now = timezone.now()
    declarations = current_declarations().filter(unit__provider=provider)
    context = {
        "provider": provider,
        "declarations": declarations.prefetch_related("unit__cross_sections"),
        "applications": applications_for(request.user).filter(provider=provider),
        "open_application": None if request.user.is_operator else open_application(provider, now=now),
        "last_change": provider.standing_changes.order_by("effective_at").last(),
        "inquiries": provider.inquiries.select_related("deadline"),
        "pause": provider.pauses.filter(ended_at=None).first(),
        "gas_contracts": gas_contracts_for(request.user).filter(unit__provider=provider),
        "extracts": provider.extracts.select_related("file")[:RECENT_EXTRACTS],
        "timeline": timeline(provider),
        "now": now,
    }
    return render(request, "providers/provider.html", context)
