from uuid import UUID

from django import forms
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.roles import ANYONE
from core.files.views import download
from core.rules.refusals import Refusal
from core.signatures.downloads import report_json
from core.signatures.public import jobs
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.forms import InstantField, UploadField


class CheckForm(forms.Form):
    signature = UploadField(jobs.SIGNATURE_FILE, label=gettext_lazy("Signature file"))
    document = UploadField(
        jobs.DOCUMENT_FILE,
        required=False,
        label=gettext_lazy("Signed document"),
        help_text=gettext_lazy("Needed if the signature doesn't hold it."),
    )
    trust = UploadField(
        jobs.TRUST_FILE,
        multiple=True,
        required=False,
        label=gettext_lazy("Authorities to trust"),
        help_text=gettext_lazy("Leave it empty to trust those that the operator does."),
    )
    at = InstantField(
        required=False,
        label=gettext_lazy("Check as of"),
        help_text=gettext_lazy("Leave it empty for now."),
    )


@page(ANYONE)
def check_page(request: Request) -> HttpResponseBase:
    return form_page(
        request,
        CheckForm,
        act=lambda data: redirect("verify-signature-report", jobs.order_check(**data, now=timezone.now()).pk),
        title=_("Check a signature"),
        submit=_("Check the signature"),
        intro=_("This shows who signed a document, whether it has changed since, and whether a trusted authority vouches for the signer. Your files are deleted once they are checked."),
        template="signatures/check.html",
    )  # fmt: skip


@page(ANYONE)
def report_page(request: Request, id: UUID) -> HttpResponseBase:
    try:
        report, is_own_trust = jobs.report_of(id)
    except Refusal as refusal:
        why, status = refusal.headline, refusal.status
    except Http404:
        why, status = _("A report is kept for an hour. Upload the signature again."), 404
    else:
        if "download" in request.GET:
            return download(report_json(report), "signature-report.json")
        return render(
            request, "signatures/public_report.html", {"report": report, "is_own_trust": is_own_trust}
        )
    return render(request, "signatures/public_report.html", {"why_unchecked": why}, status=status)
