from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate
from providers.admission import forms, services
from providers.admission.models import CrossSection
from providers.admission.selectors import gas_contracts_for, may_edit_cross_sections, paused_provider_ids
from providers.register.models import Provider, Unit


def _then(
    target: str, service: Callable[..., object], request: Request, **values: Any
) -> Callable[[dict[str, Any]], str]:
    """An `act` for `form_page` that calls the service with the form's data and goes to `target`."""

    def act(data: dict[str, Any]) -> str:
        service(actor=request.user, now=timezone.now(), **values, **data)
        return target

    return act


@page(Permission.SEE_ALL)
def cross_section_list(request: Request) -> HttpResponse:
    rows = CrossSection.objects.prefetch_related("units__provider")
    context = {
        "page": paginate(request, rows),
        "may_edit": may_edit_cross_sections(request.user),
        "paused": paused_provider_ids(timezone.now()),
    }
    return render(request, "providers/cross_section_list.html", context)


@page(Permission.SEE_ALL)
def cross_section(request: Request, id: UUID | None = None) -> HttpResponse:
    services.require_cross_section_editor(request.user)
    section = get_object_or_404(CrossSection, pk=id) if id else None
    if not Unit.objects.exists():
        messages.info(request, _("A cross-section lists units, and the Register has none yet."))
        return redirect("cross-section-list")
    return form_page(
        request,
        forms.CrossSectionForm,
        act=_then("cross-section-list", services.save_cross_section, request, cross_section=section),
        title=section.name if section else _("Add a cross-section"),
        intro=_("Auctions that are already announced keep their own list of units."),
        submit=_("Save"),
        back="cross-section-list",
        done=_("The cross-section is saved."),
        initial={"name": section.name, "units": section.units.all()} if section else {},
    )


@page(Permission.SEE_ALL)
def delete_cross_section(request: Request, id: UUID) -> HttpResponse:
    services.require_cross_section_editor(request.user)
    section = get_object_or_404(CrossSection, pk=id)
    return form_page(
        request,
        act=_then("cross-section-list", services.delete_cross_section, request, cross_section=section),
        title=_("Delete “%s”") % section.name,
        submit=_("Delete"),
        back="cross-section-list",
        done=_("The cross-section is deleted."),
    )


@page(Permission.TRADE)
def start_pause(request: Request) -> HttpResponse:
    return form_page(
        request,
        forms.PauseForm,
        act=_then(
            "company", services.start_pause, request, provider=Provider.objects.get(members=request.user)
        ),
        title=_("Give notice of a pause"),
        intro=_(
            "Until you end the pause, your units can't offer in cross-section auctions (clause 4.4). Offers that you have already sent stand unless you withdraw them, and so do awards. Auctions for the whole trading zone stay open to you."
        ),
        submit=_("Give notice of a pause"),
        back="company",
        done=_("The pause has started."),
    )


@page(Permission.TRADE)
def end_pause(request: Request) -> HttpResponse:
    return form_page(
        request,
        act=_then(
            "company", services.end_pause, request, provider=Provider.objects.get(members=request.user)
        ),
        title=_("End the pause"),
        intro=_("Your units can offer in cross-section auctions again at once."),
        submit=_("End the pause"),
        back="company",
        done=_("The pause has ended."),
    )


@page(Permission.TRADE)
def add_gas_contract(request: Request) -> HttpResponse:
    return form_page(
        request,
        forms.GasContractForm,
        act=_then("company", services.add_gas_contract, request),
        title=_("Add a gas contract"),
        intro=_(
            "Under the 2022 editions, contracts that run through an auction's whole delivery period must cover K_b times the offered volume (clause 3.10)."
        ),
        submit=_("Add a gas contract"),
        back="company",
        done=_("The gas contract is added."),
        company_id=request.user.company_id,
    )


@page(Permission.TRADE)
def remove_gas_contract(request: Request, id: UUID) -> HttpResponse:
    contract = get_object_or_404(gas_contracts_for(request.user), pk=id)
    return form_page(
        request,
        act=_then("company", services.remove_gas_contract, request, contract=contract),
        title=_("Delete “%s”") % contract,
        intro=_(
            "Its gas no longer covers the unit's offers under the 2022 editions. An offer that is left uncovered when its gate closes is excluded."
        ),
        submit=_("Delete"),
        back="company",
        done=_("The gas contract is removed."),
    )
