from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import ANYONE, SIGNED_IN, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.deadlines import calendar
from core.deadlines.models import CalendarDay, Deadline
from core.deadlines.selectors import due_for
from core.installation.models import OperatorProfile


class DueTermSerializer(serializers.ModelSerializer):
    title = serializers.CharField(source="term.title")
    clause = serializers.CharField(source="term.span.clause", allow_null=True)
    is_overdue = serializers.SerializerMethodField()

    class Meta:
        model = Deadline
        fields = [
            "id",
            "term_code",
            "title",
            "clause",
            "subject_type",
            "subject_id",
            "subject_label",
            "url",
            "started_at",
            "due_at",
            "is_overdue",
        ]

    def get_is_overdue(self, deadline: Deadline) -> bool:
        return deadline.has_passed(timezone.now())


class CalendarDaySerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    date = serializers.DateField()
    is_working = serializers.BooleanField()
    note = serializers.CharField(max_length=200, allow_blank=True, default="")


class WorkingCalendarSerializer(serializers.Serializer):
    holidays_resume_date = serializers.DateField(
        allow_null=True, help_text="Null while holidays are working days."
    )
    days = CalendarDaySerializer(many=True, read_only=True, help_text="Exceptions to the working week.")


class MartialLawSerializer(serializers.Serializer):
    martial_law_end_date = serializers.DateField(allow_null=True, help_text="Null while no end is known.")
    procedure_last_date = serializers.DateField(allow_null=True, read_only=True)


class Deadlines(Endpoint):
    access = {"GET": SIGNED_IN}
    serializer_class = DueTermSerializer

    @extend_schema(responses=DueTermSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """What you must do, soonest first."""
        return self.paged(due_for(request.user, now=timezone.now()))


class Calendar(Endpoint):
    access = {"GET": ANYONE, "PUT": Permission.ADMINISTER}
    serializer_class = WorkingCalendarSerializer

    def get(self, request: ApiRequest) -> Response:
        """The working-day calendar on which terms are counted."""
        resume_date, days = OperatorProfile.load().holidays_resume_date, CalendarDay.objects.order_by("date")
        return Response(self.get_serializer({"holidays_resume_date": resume_date, "days": days}).data)

    def put(self, request: ApiRequest) -> Response:
        """Set the day from which public holidays are days off again."""
        calendar.resume_holidays(actor=request.user, now=timezone.now(), **self.parse(self.serializer_class))
        return self.get(request)


class MartialLaw(Endpoint):
    access = {"GET": ANYONE, "PUT": Permission.ADMINISTER}
    serializer_class = MartialLawSerializer

    def get(self, request: ApiRequest) -> Response:
        """The last day for which an auction can buy: 30 days after martial law ends (1.2)."""
        return Response(self.get_serializer(OperatorProfile.load()).data)

    def put(self, request: ApiRequest) -> Response:
        """Set the last day of martial law."""
        calendar.end_martial_law(actor=request.user, now=timezone.now(), **self.parse(self.serializer_class))
        return self.get(request)


class Days(Endpoint):
    access = {"POST": Permission.ADMINISTER}
    serializer_class = CalendarDaySerializer

    def post(self, request: ApiRequest) -> Response:
        """Make a coming date a working day or a day off. Running terms may lengthen, and never shorten."""
        day = calendar.set_day(actor=request.user, now=timezone.now(), **self.parse(self.serializer_class))
        return Response(self.get_serializer(day).data)


class Day(Endpoint):
    access = {"DELETE": Permission.ADMINISTER}

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Remove an exception."""
        calendar.remove_day(day=get_object_or_404(CalendarDay, pk=id), actor=request.user, now=timezone.now())
        return Response(status=204)
