"""What a monitor or a countdown asks of the server."""

from django.db import Error, connection
from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import ANYONE
from core.api.endpoint import ApiRequest, Endpoint
from core.web.access import Request, page


@page(ANYONE)
def healthz(request: Request) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return HttpResponse("the database doesn't answer\n", status=503, content_type="text/plain")
    return HttpResponse("ok\n", content_type="text/plain")


class TimeEndpoint(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses=inline_serializer("Time", {"now": serializers.DateTimeField()}))
    def get(self, request: ApiRequest) -> Response:
        """The clock that opens and closes gates."""
        return Response({"now": timezone.localtime().isoformat()}, headers={"Cache-Control": "no-store"})
