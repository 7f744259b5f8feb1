from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import SIGNED_IN, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.notices.models import Mail, Notice
from core.notices.selectors import ListedMail, body_for_administrator, notices_of
from core.notices.services import mark_read


class NoticeSerializer(serializers.ModelSerializer):
    text = serializers.CharField(source="__str__", help_text="In the language of Accept-Language.")
    outcome = serializers.CharField(allow_blank=True, help_text="What you won or lost, if the event says.")
    term = serializers.CharField(allow_blank=True, help_text="What ends at `due_at`.")

    class Meta:
        model = Notice
        fields = [
            "id",
            "event",
            "text",
            "outcome",
            "url",
            "reason",
            "term",
            "due_at",
            "created_at",
            "read_at",
        ]


class NoticeFilterSerializer(serializers.Serializer):
    unread = serializers.BooleanField(source="only_unread", required=False, help_text="True for those alone.")


class ReadNoticesSerializer(serializers.Serializer):
    ids = serializers.ListField(child=serializers.UUIDField(), required=False, max_length=500)


class MailSerializer(serializers.ModelSerializer):
    body = serializers.SerializerMethodField(help_text="Null if it is confidential, or a mail server is set.")

    class Meta:
        model = Mail
        fields = [
            "id",
            "to",
            "subject",
            "body",
            "is_confidential",
            "created_at",
            "sent_at",
            "attempts",
            "last_error",
        ]

    def get_body(self, mail: Mail) -> str | None:
        return body_for_administrator(mail)


class MailFilterSerializer(serializers.Serializer):
    to = serializers.CharField(required=False, max_length=254)


class Notices(Endpoint):
    access = {"GET": SIGNED_IN}
    serializer_class = NoticeSerializer

    @extend_schema(parameters=[NoticeFilterSerializer], responses=NoticeSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your notices, newest first."""
        return self.paged(notices_of(request.user, **self.parse_query(NoticeFilterSerializer)))


class ReadNotices(Endpoint):
    access = {"POST": SIGNED_IN}

    @extend_schema(request=ReadNoticesSerializer, responses={204: None})
    def post(self, request: ApiRequest) -> Response:
        """Mark the given notices as read, or all of them without `ids`."""
        mark_read(user=request.user, now=timezone.now(), **self.parse(ReadNoticesSerializer))
        return Response(status=204)


class Outbox(Endpoint):
    access = {"GET": Permission.ADMINISTER}
    serializer_class = MailSerializer

    @extend_schema(parameters=[MailFilterSerializer], responses=MailSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Kept and sent mail, newest first."""
        return self.paged(ListedMail(**self.parse_query(MailFilterSerializer)))
