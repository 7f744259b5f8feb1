"""The tasks of the applicant's list."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any
from uuid import UUID

from django import forms as django_forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.files.views import download_stored
from core.web.access import Request, page
from core.web.form_page import form_page
from providers.applications import drafting, forms
from providers.applications.models import WITH_APPLICANT, Application
from providers.applications.pages import find
from providers.applications.papers import issue_paper, papers_for
from providers.applications.selectors import roles_open_to
from providers.publications.models import Publication
from providers.rules.completeness import missing_documents, warnings
from providers.rules.dossier import CompanyDetails, DeclaredUnit, Signer
from providers.rules.papers import outdated


@page(Permission.APPLY)
def roles(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    return _task(
        request,
        application,
        forms.RolesForm,
        save=lambda step, data: drafting.save_roles(**data, **step),
        title=_("Market roles"),
        choices=roles_open_to(application),
        initial={"roles": application.draft.roles},
    )


@page(Permission.APPLY)
def company(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    return _task(
        request,
        application,
        forms.CompanyForm,
        save=lambda step, data: drafting.save_company(company=CompanyDetails(**data), **step),
        title=_("Company's details"),
        roles=application.draft.roles,
        initial=asdict(application.draft.company),
    )


@page(Permission.APPLY)
def signer(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    return _task(
        request,
        application,
        forms.SignerForm,
        save=lambda step, data: drafting.save_signer(signer=Signer(**data), **step),
        title=_("Signer"),
        intro=_(
            "The company's head, or a person whom the head has authorised, signs the declaration and the acts."
        ),
        initial=asdict(application.draft.signer),
    )


@page(Permission.APPLY)
def stations(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    return _task(
        request,
        application,
        forms.StationForm,
        save=lambda step, data: drafting.save_station(**data, **step),
        title=_("Stations"),
        submit=_("Add the station"),
        then="stations",
        back=application,
        template="providers/draft_stations.html",
    )


@page(Permission.APPLY)
def station(request: Request, id: UUID, station_id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    return _task(
        request,
        application,
        forms.StationForm,
        save=lambda step, data: drafting.save_station(station_id=str(station_id), **data, **step),
        title=_("Rename the station"),
        then="stations",
        initial=asdict(drafting.find_station(application.draft, str(station_id))),
    )


@page(Permission.APPLY, methods=("POST",))
def remove_station(request: Request, id: UUID, station_id: UUID) -> HttpResponse:
    drafting.remove_station(station_id=str(station_id), **_step(request, find(request, id)))
    messages.success(request, _("The station is taken out."))
    return redirect("application-stations", id)


@page(Permission.APPLY)
def units(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    context = {
        "application": application,
        "draft": application.draft,
        "warnings": warnings(application.draft),
    }
    return render(request, "providers/draft_units.html", context)


@page(Permission.APPLY)
def unit(request: Request, id: UUID, code: str | None = None) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    draft = application.draft
    if not draft.stations:
        messages.info(request, _("Add a station before its units."))
        return redirect("application-stations", id)
    return _task(
        request,
        application,
        forms.UnitForm,
        save=lambda step, data: drafting.save_unit(unit=DeclaredUnit(**data), replacing=code, **step),
        title=_("Declaration of %s") % code if code else _("Declare a unit"),
        then="units",
        dossier=draft,
        is_registered=bool(code and application.baseline.unit(code)),
        initial=asdict(drafting.find_unit(draft, code)) if code else {},
    )


@page(Permission.APPLY)
def remove_unit(request: Request, id: UUID, code: str) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    code = drafting.find_unit(application.draft, code).code
    is_registered = application.baseline.unit(code) is not None
    return _task(
        request,
        application,
        django_forms.Form,
        save=lambda step, data: drafting.remove_unit(code=code, **step),
        title=(_("Retire %s") if is_registered else _("Take out %s")) % code,
        intro=_(
            "Once the operator approves this, the unit can't offer, and its offers in open auctions will be excluded. Its awards stand."
        )
        if is_registered
        else "",
        submit=_("Retire") if is_registered else _("Take out"),
        then="units",
    )


@page(Permission.APPLY)
def documents(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    draft = application.draft
    missing = missing_documents(draft, registered=application.baseline, is_change=application.is_change)
    return _task(
        request,
        application,
        forms.DocumentForm,
        save=lambda step, data: drafting.attach_document(**data, **step),
        title=_("Documents"),
        submit=_("Attach"),
        then="documents",
        back=application,
        template="providers/draft_documents.html",
        context={
            "missing": missing,
            "publications": Publication.in_force(),
            "papers": papers_for(application, draft),
            "outdated": outdated(draft, application.proven),
        },
        dossier=draft,
        initial={"kind": missing[0].kind, "units": [missing[0].unit]} if missing else {"kind": "other"},
    )


@page(Permission.APPLY, methods=("GET", "HEAD"))
def paper(request: Request, id: UUID, kind: str) -> FileResponse:
    return download_stored(issue_paper(kind=kind, **_step(request, find(request, id))))


@page(Permission.APPLY, methods=("POST",))
def remove_document(request: Request, id: UUID, document_id: UUID) -> HttpResponse:
    drafting.remove_document(document_id=str(document_id), **_step(request, find(request, id)))
    messages.success(request, _("The document is taken out."))
    return redirect("application-documents", id)


def _step(request: Request, application: Application) -> dict[str, Any]:
    return {"application": application, "actor": request.user, "now": timezone.now()}


def _task(
    request: Request,
    application: Application,
    form_class: type[django_forms.Form],
    *,
    save: Callable[[dict[str, Any], dict[str, Any]], object],
    then: str = "",
    context: dict[str, Any] | None = None,
    **options: Any,
) -> HttpResponse:
    """Saves, and goes on to the task named by `then`, or else back to the list."""
    target = reverse(f"application-{then}" if then else "application", args=[application.pk])

    def act(data: dict[str, Any]) -> str:
        save(_step(request, application), data)
        return target

    context = {"application": application, "draft": application.draft, **(context or {})}
    options = {"submit": _("Save"), "back": target, **options}
    return form_page(request, form_class, act=act, done=_("Saved."), context=context, **options)
