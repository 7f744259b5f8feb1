"""The baselines. They pass the platform's middleware, come first among the routes, and ask for no token."""

from django.http import HttpRequest, HttpResponse
from django.urls import path
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from benchmarks.site.models import Row
from config import urls


def bare_page(request: HttpRequest) -> HttpResponse:
    return HttpResponse("Hello")


class BareInsert(APIView):
    authentication_classes = ()

    def put(self, request: Request) -> Response:
        return Response({"id": Row.objects.create(body=request.data).pk})


urlpatterns = [path("bare/", bare_page), path("bare/rows/", BareInsert.as_view()), *urls.urlpatterns]
