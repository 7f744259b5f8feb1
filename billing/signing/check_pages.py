from uuid import UUID

from django.db import models
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.acts.models import Act
from billing.signatures import forms
from billing.signatures.models import Signature
from billing.signatures.selectors import signatures
from billing.signing.outside_checks import record_outside_check
from billing.signing.rechecks import recheck
from core.accounts.roles import Permission
from core.web.access import Request, page
from core.web.form_page import form_page, service_page


@page(Permission.SETTLE)
def check_page(request: Request, id: UUID) -> HttpResponse:
    signature = get_object_or_404(signatures(), pk=id)
    return service_page(
        request,
        forms.OutsideCheckForm,
        record_outside_check,
        {"signature": signature},
        title=_("Record an outside check"),
        submit=_("Record the check"),
        back=_place_of(signature),
        template="billing/outside_check.html",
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
        template="billing/outside_check.html",
        context={"signatures": [signature], "is_being_checked": True},
    )  # fmt: skip


def _place_of(signature: Signature) -> models.Model:
    acts = Act.objects.filter(case=signature.case_id)
    return (
        acts.filter(Q(issued__pdf=signature.document) | Q(invoices__pdf=signature.document)).first()
        or acts.last()
        or signature.case
    )
