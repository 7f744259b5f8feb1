"""An application's own page, the list of them, and the steps that move one on."""

from collections.abc import Callable, Collection
from typing import Any
from uuid import UUID

from django import forms as django_forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate
from providers.applications import forms, review, services
from providers.applications.checklist import tasks_of
from providers.applications.filters import ApplicationFilter
from providers.applications.models import OPEN, WITH_APPLICANT, WITH_OPERATOR, Application, Stage
from providers.applications.papers import papers_for
from providers.applications.selectors import (
    applications_for,
    dossier_for,
    doubts,
    obstacles,
    open_application,
    sent_dossier,
    version_before,
)
from providers.applications.stages import check_stage
from providers.publications.models import Publication
from providers.register.models import Provider
from providers.rules.dossier import Dossier
from providers.rules.wording import describe


def find(request: Request, id: UUID, stages: Collection[Stage] | None = None) -> Application:
    """A form that can't be sent isn't offered. One already filled in goes on, so that its input is kept."""
    application = get_object_or_404(applications_for(request.user), pk=id)
    if stages and request.method != "POST":
        check_stage(application, stages, now=timezone.now())
    return application


@page(Permission.SEE_ALL)
def application_list(request: Request) -> HttpResponse:
    filters = ApplicationFilter(request.GET, applications_for(request.user))
    context = {"filters": filters.form, "page": paginate(request, filters.qs), "now": timezone.now()}
    return render(request, "providers/application_list.html", context)


@page(Permission.APPLY)
def start(request: Request) -> HttpResponse:
    now = timezone.now()
    provider = Provider.objects.filter(members=request.user).first()
    if provider and (current := open_application(provider, now=now)):
        return redirect(current)
    is_change = provider is not None and provider.is_under_contract
    return form_page(
        request,
        forms.ChangeForm if is_change else django_forms.Form if provider else forms.JoinForm,
        act=lambda data: services.start_application(actor=request.user, now=now, **data),
        title=_("Report changed data") if is_change else _("Apply to join the Register"),
        submit=_("Start"),
        back="company" if provider else None,
        template="providers/application_start.html",
        context={"is_change": is_change, "publications": Publication.in_force()},
        initial={"changed_date": kyiv_date(now)},
    )


@page(Permission.SEE_CASES)
def detail(request: Request, id: UUID) -> HttpResponse:
    application, now = find(request, id), timezone.now()
    dossier = dossier_for(request.user, application)
    is_open = open_application(application.provider, now=now) == application
    may_edit = is_open and application.stage in WITH_APPLICANT and request.user.can(Permission.APPLY)
    with_operator = application.stage in WITH_OPERATOR
    shows_mending = not application.is_change and with_operator
    context = {
        **_shown(
            application,
            dossier,
            version_before(application, application.version) if shows_mending else application.baseline,
        ),
        "application": application,
        "is_open": is_open,
        "tasks": tasks_of(application) if may_edit else None,
        "may_review": with_operator and request.user.can(Permission.KEEP_REGISTER),
        "clashes": obstacles(application, dossier) if with_operator else [],
        "versions": application.versions.defer("stored_dossier"),
        "timeline": timeline(application),
        "now": now,
    }
    return render(request, "providers/application.html", context)


@page(Permission.SEE_CASES)
def version(request: Request, id: UUID, number: int) -> HttpResponse:
    application = find(request, id)
    sent = get_object_or_404(application.versions, number=number)
    context = {"application": application, "version": sent}
    context |= _shown(application, sent.dossier, version_before(application, number))
    return render(request, "providers/application_version.html", context)


@page(Permission.APPLY)
def submit(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_APPLICANT)
    return _step(
        request,
        application,
        services.submit_application,
        title=_("Check the application and send it"),
        intro=_("Once it is sent, you can change it only if the operator returns it."),
        submit=_("Send to the operator"),
        done=_("Sent. The operator says within 3 working days whether it is complete."),
        template="providers/application_submit.html",
        context={
            **_shown(application, application.draft, application.baseline),
            "obstacles": obstacles(application, application.draft),
        },
    )


@page(Permission.APPLY)
def withdraw(request: Request, id: UUID) -> HttpResponse:
    return _step(
        request,
        find(request, id, OPEN),
        services.withdraw_application,
        title=_("Withdraw the application"),
        intro=_("The operator won't consider it. You can start another at any time."),
        submit=_("Withdraw the application"),
        done=_("The application is withdrawn."),
    )


@page(Permission.KEEP_REGISTER)
def return_with_remarks(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_OPERATOR)
    return _step(
        request,
        application,
        review.return_application,
        forms.ReturnForm,
        title=f"{_('Return with remarks')}: {application}",
        intro=_("The applicant has 5 working days to mend the application, or it lapses (clause 2.3)."),
        submit=_("Return with remarks"),
        done=_("The application is returned, and the applicant is told."),
        check_first=True,
    )


@page(Permission.KEEP_REGISTER)
def confirm_complete(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, [Stage.SUBMITTED])
    return _step(
        request,
        application,
        review.confirm_complete,
        forms.ReviewForm,
        title=f"{_('Confirm that it is complete')}: {application}",
        intro=_(
            "The applicant is told. The entry in the Register is due 10 working days after this version came in (clause 2.4)."
        ),
        submit=_("Confirm that it is complete"),
        done=_("The application is found complete. Now enter it in the Register."),
    )


@page(Permission.KEEP_REGISTER)
def approve(request: Request, id: UUID) -> HttpResponse:
    application = find(request, id, WITH_OPERATOR)
    return _step(
        request,
        application,
        review.approve_application,
        forms.AdmitForm,
        title=_("Enter in the Register"),
        intro=_("The data of “%s” takes effect at once. This can't be undone.") % application,
        submit=_("Enter in the Register"),
        done=_("The application is approved, and its data is in the Register."),
        roles=application.new_roles(sent_dossier(application)),
        now=timezone.now(),
    )


def _step(
    request: Request,
    application: Application,
    service: Callable[..., None],
    form_class: type[django_forms.Form] = django_forms.Form,
    **options: Any,
) -> HttpResponse:
    def act(data: dict[str, Any]) -> Application:
        service(application=application, actor=request.user, now=timezone.now(), **data)
        return application

    initial = {"version": request.GET.get("version", application.version)}
    return form_page(request, form_class, act=act, back=application, initial=initial, **options)


def _shown(application: Application, dossier: Dossier, earlier: Dossier) -> dict[str, Any]:
    known = {document.id for document in earlier.documents}
    return {
        "sections": describe(dossier, earlier=earlier),
        "documents": dossier.documents,
        "new_documents": [
            document.id for document in dossier.documents if known and document.id not in known
        ],
        "warnings": doubts(application, dossier),
        "papers": papers_for(application, dossier)
        if any(each.data_code for each in dossier.documents)
        else [],
    }
