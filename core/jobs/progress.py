"""A job as its reader sees it. The page reloads by the Refresh header, so it needs no script."""

from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.encoding import iri_to_uri
from drf_spectacular.utils import OpenApiResponse
from rest_framework import serializers
from rest_framework.response import Response

from core.jobs.models import Job
from core.jobs.work import ASK_AGAIN_SECONDS, LongWork

_NOT_YET = {"Retry-After": str(ASK_AGAIN_SECONDS), "Cache-Control": "no-store"}


class ProgressSerializer(serializers.Serializer):
    state = serializers.CharField(help_text="`waiting` for a worker, or `running`.")
    percent = serializers.IntegerField(allow_null=True, help_text="Null where it isn't known.")


IN_PROGRESS = {
    202: OpenApiResponse(ProgressSerializer, "A worker is preparing it. Ask again as Retry-After says.")
}


def progress_answer(job: Job) -> Response:
    return Response(ProgressSerializer(job).data, status=202, headers=_NOT_YET)


def progress_page(request: HttpRequest, job: Job, *, target: str) -> HttpResponse:
    """`target` is where the work was asked for, and where its outcome or its failure will be."""
    own_url = f"{reverse('job', args=[job.pk])}?{urlencode({'next': target})}"
    context = {"job": job, "title": LongWork.known[job.work_code].title, "target": target, "own_url": own_url}
    response = render(request, "jobs/progress.html", context, status=200 if job.ended_at else 202)
    refresh = f"0; url={iri_to_uri(target)}" if job.ended_at else f"{ASK_AGAIN_SECONDS}; url={own_url}"
    for name, value in (_NOT_YET | {"Refresh": refresh}).items():
        response[name] = value
    return response
