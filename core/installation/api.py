from django.utils import timezone
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.installation.models import OperatorProfile
from core.installation.profile import CODE_CHECKS, LONGEST_TYPED_CODE, PROFILE_FIELDS, update_profile


class OperatorProfileSerializer(serializers.ModelSerializer):
    class Meta:
        model = OperatorProfile
        fields = PROFILE_FIELDS
        extra_kwargs = {name: {"max_length": LONGEST_TYPED_CODE} for name in CODE_CHECKS}


class ProfileEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "PATCH": Permission.ADMINISTER}
    serializer_class = OperatorProfileSerializer

    def get(self, request: ApiRequest) -> Response:
        """The operator's details, as announcements and acts take them."""
        return Response(self.get_serializer(OperatorProfile.load()).data)

    def patch(self, request: ApiRequest) -> Response:
        """Change some of the operator's details."""
        values = self.parse(self.serializer_class, partial=True)
        return Response(
            self.get_serializer(update_profile(values=values, actor=request.user, now=timezone.now())).data
        )


class TimeEndpoint(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses=inline_serializer("Time", {"now": serializers.DateTimeField()}))
    def get(self, request: ApiRequest) -> Response:
        """The clock that opens and closes gates."""
        return Response({"now": timezone.localtime().isoformat()}, headers={"Cache-Control": "no-store"})
