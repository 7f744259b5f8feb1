from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.acts.jobs import order_acts
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint


class ActsOrderedSerializer(serializers.Serializer):
    acts = serializers.IntegerField()


class DrawUpEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses=ActsOrderedSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Have the workers draw up the act of every monthly and correction report that has none."""
        return Response({"acts": order_acts(actor=request.user, now=timezone.now())})
