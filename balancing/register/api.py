from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.parties.models import Side
from balancing.register.lists import LISTS, Field, RegisterList
from balancing.register.services import MOST_ROWS, enter_rows, read_rows
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, MwhField
from core.api.media import JSON_OR_FILES
from core.api.warnings import WarningSerializer
from core.files.kinds import TABLE
from core.rules.refusals import Fault


class RowsEnteredSerializer(serializers.Serializer):
    rows = serializers.IntegerField()
    notes = WarningSerializer(many=True)


def _api_field(field: Field) -> serializers.Field:
    options: dict[str, Any] = {"required": field.is_required, "allow_null": not field.is_required}
    if field.type == "role":
        return serializers.ChoiceField(Side.choices, **options)
    if field.type == "power":
        return MwhField(min_value=0, max_digits=11, **options)
    return {"text": serializers.CharField, "date": DayField, "flag": serializers.BooleanField}[field.type](
        **options
    )


def _endpoint(listed: RegisterList) -> type[Endpoint]:
    name = f"Balancing{listed.code.capitalize()}"
    row = type(
        f"{name}RowSerializer",
        (serializers.Serializer,),
        {each.name: _api_field(each) for each in listed.fields},
    )
    fields = {
        "rows": row(many=True, required=False, max_length=MOST_ROWS),
        "file": serializers.FileField(
            required=False, help_text="A table with the same columns, in place of `rows`."
        ),
    }
    body = type(f"{name}ListSerializer", (serializers.Serializer,), fields)

    class ListEndpoint(Endpoint):
        access = {"POST": Permission.SETTLE}
        parser_classes = JSON_OR_FILES

        @extend_schema(request=body, responses=RowsEnteredSerializer)
        def post(self, request: ApiRequest) -> Response:
            """Enter or replace rows, all of them or none."""
            data, numbers, notes = self.parse(body), list[int](), list[Fault]()
            rows = data.get("rows", [])
            if file := data.get("file"):
                TABLE.check(file)
                rows, numbers, notes, _questions = read_rows(listed, file.read())
            count = enter_rows(
                listed=listed, rows=rows, numbers=numbers, actor=request.user, now=timezone.now()
            )
            return Response(RowsEnteredSerializer({"rows": count, "notes": notes}).data)

    return ListEndpoint


ENDPOINTS = {code: _endpoint(listed) for code, listed in LISTS.items()}
