from collections import Counter
from datetime import datetime
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.files.views import download, download_stored
from core.signatures import downloads, forms, revocation, trust
from core.signatures.models import Bundle, KeptList, OnlinePolicy, TrustedAuthority
from core.signatures.selectors import authorities, report_for
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate


def _by(request: Request) -> dict[str, Any]:
    return {"actor": request.user, "now": timezone.now()}


@page(Permission.SEE_ALL)
def authorities_page(request: Request) -> HttpResponse:
    search, counts = (
        request.GET.get("search", ""),
        Counter(TrustedAuthority.objects.values_list("kind", flat=True)),
    )
    context = {
        "page": paginate(request, authorities(search=search)),
        "counts": [(kind.label, counts[kind]) for kind in TrustedAuthority.Kind if counts[kind]],
        "search": search,
        "now": timezone.now(),
    }
    return render(request, "signatures/authorities.html", context)


@page(Permission.SETTLE)
def trust_page(request: Request) -> HttpResponse:
    return form_page(
        request,
        forms.AuthorityForm,
        act=lambda data: trust.load_certificates(**data, **_by(request)).bundle or "settlement-authorities",
        title=_("Trust authorities"),
        intro=_("Load the national bundle, CACertificates.p7b, as the Central Certification Authority publishes it, or one authority's certificate. Everything in the file will be trusted, so take it from the source."),
        submit=_("Load the file"),
        done=_("Saved."),
        back="settlement-authorities",
    )  # fmt: skip


@page(Permission.SETTLE)
def distrust_page(request: Request, id: UUID) -> HttpResponse:
    authority = get_object_or_404(TrustedAuthority, pk=id)

    def act(_data: dict[str, Any]) -> str:
        trust.distrust_authority(authority=authority, **_by(request))
        return "settlement-authorities"

    title = _("Stop trusting “%s”?") % authority
    intro = _("Signatures already verified stay so. New ones are refused, unless they chain to another trusted authority, such as its root.")  # fmt: skip
    return form_page(
        request, act=act, title=title, intro=intro, submit=_("Remove"), done=_("Saved."), back=authority
    )


@page(Permission.SEE_ALL)
def changes_page(request: Request) -> HttpResponse:
    bundles = paginate(request, Bundle.objects.select_related("file__created_by"), size=1)
    context: dict[str, Any] = {
        "page": bundles,
        "now": timezone.now(),
        "still_trusted": trust.dropped_but_trusted(),
    }
    for bundle in bundles:
        context |= {"bundle": bundle, "added": _rows(bundle.added), "dropped": _rows(bundle.dropped)}
    return render(request, "signatures/changes.html", context)


def _rows(outlines: list[dict[str, Any]]) -> list[TrustedAuthority]:
    rows = [
        TrustedAuthority(**each | {"expires_at": datetime.fromisoformat(each["expires_at"])})
        for each in outlines
    ]
    return sorted(rows, key=lambda row: (row.kind, row.name))


@page(Permission.SETTLE)
def distrust_dropped_page(request: Request) -> HttpResponse:
    def act(_data: dict[str, Any]) -> str:
        trust.distrust_dropped(**_by(request))
        return "authority-changes"

    return form_page(
        request,
        act=act,
        title=_("Stop trusting what the last bundle no longer lists?"),
        submit=_("Remove"),
        done=_("Saved."),
        back="authority-changes",
        template="signatures/distrust_dropped.html",
        context={"rows": trust.dropped_but_trusted(), "now": timezone.now()},
    )


@page(Permission.SEE_ALL)
def lists_page(request: Request) -> HttpResponse:
    context = {
        "page": paginate(request, KeptList.objects.all()),
        "policy": OnlinePolicy.load(),
        "now": timezone.now(),
    }
    return render(request, "signatures/lists.html", context)


@page(Permission.SETTLE)
def load_list_page(request: Request) -> HttpResponse:
    return form_page(
        request,
        forms.ListForm,
        act=lambda data: revocation.load_list(**data, **_by(request)),
        title=_("Load a revocation list"),
        intro=_(
            "Stored signatures that it bears on are then checked again. A delta list needs its full list too."
        ),
        submit=_("Load the file"),
        done=_("Saved."),
        back="revocation-lists",
    )


@page(Permission.ADMINISTER)
def online_page(request: Request) -> HttpResponse:
    def act(data: dict[str, Any]) -> str:
        revocation.set_online_policy(**data, **_by(request))
        return "revocation-lists"

    return form_page(
        request,
        forms.OnlinePolicyForm,
        act=act,
        title=_("Online revocation checks"),
        intro=_("A worker asks the OCSP and CRL addresses that a trusted authority wrote in the signer's certificate, and no others. The authority learns which certificate was checked."),
        submit=_("Save"),
        done=_("Saved."),
        back="revocation-lists",
        initial=vars(OnlinePolicy.load()),
    )  # fmt: skip


@page(Permission.SEE_CASES)
def report_page(request: Request, id: UUID) -> HttpResponse:
    kept = report_for(request.user, id)
    context = downloads.report_context(kept) | {"history": kept.file.signature_reports.defer("body")}
    return render(request, "signatures/report.html", context)


@page(Permission.SEE_CASES)
def report_pdf(request: Request, id: UUID) -> HttpResponseBase:
    return download_stored(downloads.report_pdf(report_for(request.user, id)))


@page(Permission.SEE_CASES)
def report_evidence(request: Request, id: UUID) -> HttpResponseBase:
    return download(downloads.evidence_zip(report_for(request.user, id)), f"signature-evidence-{id}.zip")
