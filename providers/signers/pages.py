from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page
from providers.register.models import Provider
from providers.register.selectors import providers_for
from providers.signers import forms, services
from providers.signers.models import RegisteredSigner, signers_url
from providers.signers.selectors import may_register, signer_for, signers_of


@page(Permission.SEE_CASES)
def signers_page(request: Request, id: UUID) -> HttpResponse:
    return _list(request, get_object_or_404(providers_for(request.user), pk=id))


@page(Permission.SEE_ALL)
def operator_signers_page(request: Request) -> HttpResponse:
    return _list(request, None)


def _list(request: Request, provider: Provider | None) -> HttpResponse:
    provider_id = provider.pk if provider else None
    context = {
        "provider": provider,
        "signers": signers_of(provider_id),
        "may_register": may_register(request.user, provider_id),
        "today": kyiv_date(timezone.now()),
    }
    return render(request, "signers/list.html", context)


@page(Permission.SEE_CASES)
def register_page(request: Request) -> HttpResponse:
    """For one's own company, or for the operator if one is on its staff."""
    provider_id = request.user.company_id
    services.require_registrar_of(request.user, provider_id)
    return form_page(
        request,
        forms.SignerForm,
        act=lambda data: services.register_signer(
            provider_id=provider_id, **data, actor=request.user, now=timezone.now()
        ),
        title=_("Register a signer"),
        intro=_(
            "Register everyone who signs metering or acts, the head included. Take the dates from the proof."
        ),
        submit=_("Register the signer"),
        done=_("Saved."),
        back=signers_url(provider_id),
    )


@page(Permission.SEE_CASES)
def end_page(request: Request, id: UUID) -> HttpResponse:
    signer = signer_for(request.user, id)
    services.require_registrar_of(request.user, signer.provider_id)

    def act(data: dict[str, Any]) -> RegisteredSigner:
        services.end_authority(signer=signer, **data, actor=request.user, now=timezone.now())
        return signer

    title = _("End the authority of %s") % signer
    return form_page(
        request,
        forms.EndForm,
        act=act,
        title=title,
        submit=_("End the authority"),
        done=_("Saved."),
        back=signer,
    )
