"""Cautions in the API: the step is taken, and the answer says what else it did."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.response import Response

from core.api.errors import FaultSerializer
from core.cautions import noting
from core.rules.refusals import Fault

P = ParamSpec("P")


class WarningSerializer(FaultSerializer):
    def to_representation(self, instance: Fault) -> dict[str, Any]:
        return instance.as_json()


class Warned(serializers.Serializer):
    warnings = serializers.SerializerMethodField(
        help_text="In the answer to a change: what a page would have asked about."
    )

    @extend_schema_field(WarningSerializer(many=True))
    def get_warnings(self, instance: object) -> list[Any]:
        """`warns` fills it in."""
        return []


def warns(handler: Callable[P, Response]) -> Callable[P, Response]:
    """An answer without a body has only the header."""

    @wraps(handler)
    def warning_handler(*args: P.args, **kwargs: P.kwargs) -> Response:
        with noting() as noted:
            response = handler(*args, **kwargs)
        if isinstance(response.data, dict):
            earlier = response.data.get("warnings", [])
            response.data = {**response.data, "warnings": [*earlier, *(each.as_json() for each in noted)]}
        if noted:
            response["Rezerv-Warnings"] = ", ".join(dict.fromkeys(each.code for each in noted))
        return response

    return warning_handler


class Questioned(serializers.Serializer):
    confirm = serializers.BooleanField(
        default=False,
        write_only=True,
        help_text="Send true after a `needs_confirmation` refusal, if the figures are right.",
    )


class ConfirmedSerializer(WarningSerializer):
    """A doubtful figure that its sender vouched for."""
