from collections.abc import Callable
from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns
from core.files.kinds import TABLE
from curtailment.dispatch import serializers, services
from curtailment.dispatch.importing import import_log, read_log
from curtailment.dispatch.serializers import GivenCommandsSerializer
from curtailment.log.selectors import at_stage, command_for, commands_for
from curtailment.log.serializers import GreenCommandSerializer, LoggedCommandSerializer
from curtailment.units.selectors import chosen_units


class CommandsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.DISPATCH}
    serializer_class = GreenCommandSerializer

    @extend_schema(
        parameters=[serializers.CommandQuerySerializer], responses=GreenCommandSerializer(many=True)
    )
    def get(self, request: ApiRequest) -> Response:
        """Commands to your company's units, or all for staff, the latest first."""
        query = self.parse_query(serializers.CommandQuerySerializer)
        stage = at_stage(query.pop("stage", ""), timezone.now())
        return self.paged(commands_for(request.user, **query).filter(stage))

    @extend_schema(request=serializers.NewCommandSerializer, responses={201: GivenCommandsSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Order units down. All are ordered or none, and their producers are told at once."""
        data = self.parse(serializers.NewCommandSerializer)
        units = chosen_units(data.pop("units"), data.pop("technologies"), data["starts_at"])
        given = services.give_commands(units=units, **data, actor=request.user, now=timezone.now())
        return Response(GivenCommandsSerializer({"commands": given, "notes": []}).data, status=201)


class ImportEndpoint(Endpoint):
    access = {"POST": Permission.DISPATCH}
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.DispatchLogSerializer, responses={201: GivenCommandsSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Import the dispatch log. The answer has the commands that were new."""
        data, now = self.parse(serializers.DispatchLogSerializer), timezone.now()
        TABLE.check(data["file"])
        log = read_log(data["file"].read(), now=now)
        new = import_log(log=log, bids_exhausted=data["bids_exhausted"], actor=request.user, now=now)
        return Response(
            GivenCommandsSerializer({"commands": new, "notes": log.notes + log.questions}).data, status=201
        )


class StepEndpoint(Endpoint):
    access = {"POST": Permission.DISPATCH}

    def take_step(
        self,
        request: ApiRequest,
        command_id: UUID,
        service: Callable[..., None],
        body: type[Serializer] | None = None,
    ) -> Response:
        command, data = command_for(request.user, command_id), self.parse(body) if body else {}
        service(command=command, **data, actor=request.user, now=timezone.now())
        return Response(LoggedCommandSerializer(command_for(request.user, command_id)).data)


class ChangeEndpoint(StepEndpoint):
    @extend_schema(request=serializers.CommandChangeSerializer, responses=LoggedCommandSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Change a command. What is left out stays as it is."""
        return self.take_step(request, id, services.change_command, serializers.CommandChangeSerializer)


class CancelEndpoint(StepEndpoint):
    @extend_schema(request=serializers.CommandReasonSerializer, responses=LoggedCommandSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Cancel a command. It then earns and costs nothing, and stays in the log."""
        return self.take_step(request, id, services.cancel_command, serializers.CommandReasonSerializer)


class FailureEndpoint(StepEndpoint):
    @extend_schema(request=serializers.CommandFailureSerializer, responses=LoggedCommandSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Record that a command wasn't followed, with the cause and time (4.21.1)."""
        return self.take_step(request, id, services.record_failure, serializers.CommandFailureSerializer)


class AcknowledgeEndpoint(StepEndpoint):
    access = {"POST": Permission.TRADE}

    @extend_schema(request=None, responses=LoggedCommandSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Acknowledge a command, with your others that were given with it."""
        return self.take_step(request, id, services.acknowledge)
