from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from core.accounts.roles import ANYONE
from core.jobs.models import Job
from core.jobs.progress import progress_page
from core.web.access import Request, page


@page(ANYONE)
def job_page(request: Request, id: UUID) -> HttpResponse:
    """Only the kind of work and its progress, for whoever was given the id."""
    target = request.GET.get("next", "")
    if not (target.startswith("/") and url_has_allowed_host_and_scheme(target, None)):
        target = "/"
    job = Job.objects.filter(pk=id).first()
    return progress_page(request, job, target=target) if job else redirect(target)
