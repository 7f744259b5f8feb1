from collections.abc import Callable, Mapping
from typing import Any
from uuid import UUID

from django.db import models
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.files.models import StoredFile
from core.web.access import Request, page
from core.web.form_page import form_page
from settlement.acts.models import Act
from settlement.forms import service_page
from settlement.signatures import forms, services
from settlement.signatures.models import TrustedAuthority
from settlement.signatures.selectors import signatures


def signing_page(
    request: Request,
    sign: Callable[[services.Proof], object],
    *,
    document: StoredFile,
    party: Mapping[str, Any],
    title: str,
    back: models.Model,
) -> HttpResponse:
    is_paper = "paper" in request.GET

    def act(data: dict[str, Any]) -> models.Model:
        sign(services.Proof(**data))
        return back

    return form_page(
        request,
        forms.PaperForm if is_paper else forms.ElectronicForm,
        act=act,
        title=title,
        submit=_("Record the paper copy") if is_paper else _("Upload the signature"),
        done=_("The signature is recorded."),
        back=back,
        template="settlement/sign.html",
        context={"document": document, "is_paper": is_paper},
        initial={name: party[name] for name in forms.SignerForm.base_fields},
    )


@page(Permission.SETTLE)
def check_page(request: Request, id: UUID) -> HttpResponse:
    signature = get_object_or_404(signatures(), pk=id)
    last_act = Act.objects.filter(settlement=signature.settlement_id).last()
    return service_page(
        request,
        forms.OutsideCheckForm,
        services.record_outside_check,
        {"signature": signature},
        title=_("Record an outside check"),
        submit=_("Record the check"),
        back=last_act or signature.settlement,
        template="settlement/outside_check.html",
        context={"signatures": [signature], "is_being_checked": True},
    )


@page(Permission.SEE_ALL)
def authorities_page(request: Request) -> HttpResponse:
    context = {"authorities": TrustedAuthority.objects.defer("certificate"), "now": timezone.now()}
    return render(request, "settlement/authorities.html", context)


@page(Permission.SETTLE)
def trust_page(request: Request) -> HttpResponse:
    return service_page(
        request,
        forms.AuthorityForm,
        services.trust_authorities,
        title=_("Trust an authority"),
        intro=_("Take the certificate from the authority itself or from the national trusted list."),
        submit=_("Trust it"),
        back="settlement-authorities",
    )


@page(Permission.SETTLE)
def distrust_page(request: Request, id: UUID) -> HttpResponse:
    authority = get_object_or_404(TrustedAuthority, pk=id)
    return service_page(
        request,
        Form,
        services.distrust_authority,
        {"authority": authority},
        title=_("Stop trusting “%s”?") % authority,
        intro=_("New signatures under it will be refused. Those already verified stay so."),
        submit=_("Remove"),
        back="settlement-authorities",
    )
