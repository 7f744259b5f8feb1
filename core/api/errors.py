"""The one shape of every refusal: {"error": {"code", "message", "clause", "faults"}}."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from core.jobs.progress import progress_answer
from core.jobs.work import Preparing
from core.rules.refusals import BadInput, Fault, Refusal


class FaultSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()
    clause = serializers.CharField(required=False)
    field = serializers.CharField(required=False)
    sheet = serializers.CharField(required=False)
    row = serializers.IntegerField(required=False)
    column = serializers.CharField(required=False)
    party = serializers.CharField(required=False)
    unit = serializers.CharField(required=False)
    date = serializers.DateField(required=False)
    hour = serializers.IntegerField(required=False)


class RefusalSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="Stable; programs can branch on it.")
    message = serializers.CharField(help_text="For people, in the language of Accept-Language.")
    clause = serializers.CharField(allow_null=True)
    faults = FaultSerializer(many=True)


class ErrorSerializer(serializers.Serializer):
    error = RefusalSerializer()


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Preparing):
        return progress_answer(error.job)
    if isinstance(error, exceptions.ValidationError):
        error = BadInput("invalid", _("Some fields are wrong."), faults=_faults(error.detail, ""))
    if isinstance(error, Refusal):
        return Response({"error": error.as_json()}, status=error.status)
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    response = exception_handler(error, context)
    if response is not None:
        detail = response.data["detail"]
        response.data = {"error": Refusal(detail.code, detail).as_json()}
    return response


def _faults(detail: Any, field: str) -> Iterator[Fault]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _faults(inner, field if name == "non_field_errors" else f"{field}.{name}".lstrip("."))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _faults(inner, field if isinstance(inner, str) else f"{field}[{index}]")
    else:
        yield Fault(code=detail.code or "invalid", message=str(detail), field=field or None)
