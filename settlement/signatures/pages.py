from collections.abc import Callable, Mapping
from typing import Any
from uuid import UUID

from django.db import models
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.files.models import StoredFile
from core.signatures.checks import rehearse
from core.web.access import Request, page
from core.web.form_page import form_page
from settlement.acts.models import Act
from settlement.forms import service_page
from settlement.signatures import forms, services
from settlement.signatures.models import Signature
from settlement.signatures.rechecks import recheck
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
        if not is_paper:
            rehearse(data["signature"])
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
    return service_page(
        request,
        forms.OutsideCheckForm,
        services.record_outside_check,
        {"signature": signature},
        title=_("Record an outside check"),
        submit=_("Record the check"),
        back=_place_of(signature),
        template="settlement/outside_check.html",
        context={"signatures": [signature], "is_being_checked": True},
    )


@page(Permission.SETTLE)
def recheck_page(request: Request, id: UUID) -> HttpResponse:
    signature = get_object_or_404(signatures(), pk=id)
    return form_page(
        request,
        act=lambda _data: recheck(signature=signature, actor=request.user, now=timezone.now()),
        title=_("Check the signature again"),
        intro=_("It is judged as of when it was received, with what is trusted and known now. If it proves invalid, the party must sign again."),
        submit=_("Check it again"),
        back=_place_of(signature),
        template="settlement/outside_check.html",
        context={"signatures": [signature], "is_being_checked": True},
    )  # fmt: skip


def _place_of(signature: Signature) -> models.Model:
    acts = Act.objects.filter(settlement=signature.settlement_id)
    return acts.filter(issued__pdf=signature.document).first() or acts.last() or signature.settlement
