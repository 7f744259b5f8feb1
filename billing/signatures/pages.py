from collections.abc import Callable, Mapping
from typing import Any

from django.db import models
from django.http import HttpResponse
from django.utils.translation import gettext as _

from billing.signatures import forms, services
from core.files.models import StoredFile
from core.signatures.checks import rehearse
from core.web.access import Request
from core.web.form_page import form_page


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
        template="billing/sign.html",
        context={"document": document, "is_paper": is_paper},
        initial={name: party[name] for name in forms.SignerForm.base_fields},
    )
