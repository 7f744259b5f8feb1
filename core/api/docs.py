"""The OpenAPI schema, and the page that shows it."""

from functools import cache

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer
from drf_spectacular.utils import extend_schema

from core.accounts.roles import ANYONE
from core.api.endpoint import ApiRequest, Endpoint
from core.web.access import Request, page


@cache
def _schema() -> bytes:
    """Made once: it is slow to make, and anyone may ask for it."""
    with translation.override("en"):
        return OpenApiJsonRenderer().render(SchemaGenerator().get_schema(public=True), renderer_context={})


class SchemaEndpoint(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(exclude=True)
    def get(self, request: ApiRequest) -> HttpResponse:
        return HttpResponse(_schema(), content_type="application/json")


@page(ANYONE)
def docs_page(request: Request) -> HttpResponse:
    return render(request, "api/docs.html")
