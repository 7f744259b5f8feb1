from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.errors import FaultSerializer
from core.audit.jobs import check_log, export_log
from core.audit.models import AuditEntry
from core.audit.selectors import search
from core.jobs.progress import IN_PROGRESS


class AuditSearchSerializer(serializers.Serializer):
    text = serializers.CharField(required=False, max_length=200, help_text="In the actor, subject or reason.")
    event = serializers.CharField(required=False, max_length=60)
    since = serializers.DateField(required=False, help_text="The first Kyiv day.")
    until = serializers.DateField(required=False, help_text="The last Kyiv day.")


class AuditEntrySerializer(serializers.ModelSerializer):
    class Meta:
        model = AuditEntry
        fields = [
            "id",
            "at",
            "event",
            "actor",
            "actor_label",
            "subject_type",
            "subject_id",
            "subject_label",
            "reason",
            "details",
        ]


class NotedHeadSerializer(serializers.Serializer):
    head = serializers.CharField(default="", max_length=100, help_text="From an earlier check.")


class AuditVerdictSerializer(serializers.Serializer):
    is_intact = serializers.BooleanField()
    head = serializers.CharField(allow_null=True, help_text="Note it outside the platform.")
    chained = serializers.IntegerField()
    waiting = serializers.IntegerField()
    faults = FaultSerializer(many=True)


class Log(Endpoint):
    access = {"GET": Permission.READ_AUDIT}
    serializer_class = AuditEntrySerializer

    @extend_schema(parameters=[AuditSearchSerializer], responses=AuditEntrySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Search the audit log, latest first."""
        return self.paged(search(**self.parse_query(AuditSearchSerializer)))


class Export(Endpoint):
    access = {"GET": Permission.READ_AUDIT}

    @extend_schema(
        parameters=[AuditSearchSerializer], responses={(200, "text/csv"): OpenApiTypes.STR, **IN_PROGRESS}
    )
    def get(self, request: ApiRequest) -> FileResponse:
        """The same search as one file, earliest first."""
        return export_log(now=timezone.now(), **self.parse_query(AuditSearchSerializer))


class Verification(Endpoint):
    access = {"GET": Permission.READ_AUDIT}

    @extend_schema(parameters=[NotedHeadSerializer], responses={200: AuditVerdictSerializer, **IN_PROGRESS})
    def get(self, request: ApiRequest) -> Response:
        """Check the whole log for changed, removed and inserted entries."""
        verdict = check_log(noted_head=self.parse_query(NotedHeadSerializer)["head"], now=timezone.now())
        faults = [fault.as_json() for fault in verdict.faults]
        return Response({**AuditVerdictSerializer(verdict).data, "faults": faults})
