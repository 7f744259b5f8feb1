from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import Warned, warns
from core.rules.systems import MarketRole, System
from core.switching.selectors import find_system, system_states
from core.switching.services import switch_system


class SystemSerializer(serializers.Serializer):
    code = serializers.ChoiceField(System.choices(), read_only=True)
    name = serializers.CharField(read_only=True)
    roles = serializers.ListField(child=serializers.ChoiceField(MarketRole.choices()), read_only=True)
    is_on = serializers.BooleanField()


class SwitchedSystemSerializer(Warned, SystemSerializer):
    pass


class SystemsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = SystemSerializer

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The four systems, their market roles, and which are on."""
        return self.paged(system_states())


class SystemEndpoint(Endpoint):
    access = {"PUT": Permission.ADMINISTER}
    serializer_class = SwitchedSystemSerializer

    @warns
    def put(self, request: ApiRequest, system: str) -> Response:
        """Switch a system on or off. It stays on, with a 409, while its gates or terms run."""
        code, values = find_system(system).code, self.parse(self.serializer_class)
        switch_system(system=code, actor=request.user, now=timezone.now(), **values)
        return Response(self.get_serializer(find_system(system)).data)
