from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import JSON_OR_FILES
from core.api.warnings import warns
from core.files.kinds import TABLE
from core.layouts.serializers import choices_in
from monitoring.schedule import serializers
from monitoring.schedule.serializers import EnteredRowsSerializer
from monitoring.schedule.tables import ALLOTMENTS, COMMANDS, PLANS, ReadRows, TableKind


class RowsEndpoint(Endpoint):
    access = {"POST": Permission.DISPATCH}
    parser_classes = JSON_OR_FILES

    def enter(self, request: ApiRequest, kind: TableKind, body: type[Serializer]) -> Response:
        data = self.parse(body)
        if file := data.get("file"):
            TABLE.check(file)
            read = kind.read(file.read(), choices_in(data))
        else:
            read = ReadRows([kind.row(**row) for row in data["rows"]], [], [])
        changed = kind.service(rows=read.rows, actor=request.user, now=timezone.now())
        done = {"read": len(read.rows), "changed": changed, "notes": read.notes + read.questions}
        return Response(EnteredRowsSerializer(done).data)


class AllotmentsEndpoint(RowsEndpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.ReserveAllotmentsSerializer, responses=EnteredRowsSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Enter units' hourly MW and prices. Hours that aren't named stay as they are."""
        return self.enter(request, ALLOTMENTS, serializers.ReserveAllotmentsSerializer)


class PlansEndpoint(RowsEndpoint):
    @extend_schema(request=serializers.PlannedPowersSerializer, responses=EnteredRowsSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Enter units' planned power, which manual reserves are checked against."""
        return self.enter(request, PLANS, serializers.PlannedPowersSerializer)


class CommandsEndpoint(RowsEndpoint):
    @extend_schema(request=serializers.ReserveCommandsSerializer, responses=EnteredRowsSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Enter or change commands for mFRR and replacement reserve."""
        return self.enter(request, COMMANDS, serializers.ReserveCommandsSerializer)
