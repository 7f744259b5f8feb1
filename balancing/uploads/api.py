from typing import Any
from uuid import UUID

from django.core.files.base import ContentFile
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.inputs.models import Upload
from balancing.rules.series import Input
from balancing.uploads.services import send_inputs
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.errors import FaultSerializer
from core.api.fields import DayField
from core.api.media import JSON_OR_FILES
from core.files.serializers import FileSerializer
from core.rules.field_checks import invalid


class _Described(serializers.Serializer):
    kind = serializers.ChoiceField([each.value for each in Input])
    is_certified = serializers.BooleanField(default=False, help_text="Of metering and imbalances.")
    first_date = DayField(
        required=False,
        allow_null=True,
        help_text="With `last_date`: the days that a list of `energy` covers.",
    )
    last_date = DayField(required=False, allow_null=True)
    is_whole_market = serializers.BooleanField(
        default=False, help_text="The BSPs that such a list doesn't name had none."
    )
    allows_leaps = serializers.BooleanField(
        default=False, help_text="Figures that would be refused as `unlikely_leap` have been checked."
    )


class NewUploadSerializer(_Described):
    file = serializers.FileField(required=False)
    rows = serializers.ListField(
        child=serializers.DictField(child=serializers.CharField(allow_blank=True)),
        required=False,
        max_length=100_000,
        help_text="In place of `file`: objects whose keys are the table's columns.",
    )


class RefusedPartySerializer(serializers.Serializer):
    party = serializers.CharField(
        allow_blank=True, help_text="Empty for rows that are nobody's, or for the whole file."
    )
    faults = FaultSerializer(many=True)


class UploadSerializer(_Described):
    id = serializers.UUIDField()
    version = serializers.IntegerField(source="serial")
    file = FileSerializer()
    created_at = serializers.DateTimeField()
    state = serializers.ChoiceField(Upload.State.values)
    rows = serializers.IntegerField()
    parties_taken = serializers.IntegerField()
    refused = RefusedPartySerializer(many=True)
    notes = FaultSerializer(many=True)


def _as_file(rows: list[dict[str, Any]]) -> ContentFile:
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [
        ",".join(map(_quoted, cells))
        for cells in (names, *([row.get(name, "") for name in names] for row in rows))
    ]
    return ContentFile("\n".join(lines).encode(), name="rows.csv")


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


class UploadsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    parser_classes = JSON_OR_FILES
    serializer_class = UploadSerializer

    @extend_schema(responses=UploadSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The versions of the inputs, the latest first."""
        return self.paged(Upload.objects.select_related("file"))

    @extend_schema(request=NewUploadSerializer, responses={201: UploadSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Send inputs for any number of parties. A worker reads them: ask for the upload until it isn't `waiting`."""
        data = self.parse(NewUploadSerializer)
        file, rows = data.pop("file", None), data.pop("rows", None)
        if bool(file) == bool(rows):
            raise invalid("file", _("Give either a file or rows."))
        upload = send_inputs(file=file or _as_file(rows), **data, actor=request.user, now=timezone.now())
        return Response(UploadSerializer(upload).data, status=201)


class UploadEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses=UploadSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One version, with the parties that were refused and why."""
        return Response(UploadSerializer(get_object_or_404(Upload, pk=id)).data)
