from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.json import Parser
from providers.inquiries import serializers, services
from providers.inquiries.filters import InquiryFilter
from providers.inquiries.models import Inquiry
from providers.inquiries.selectors import inquiries_for


class _OfInquiries(Endpoint):
    queryset = Inquiry.objects.none()
    serializer_class = serializers.InquirySerializer


class InquiriesEndpoint(_OfInquiries):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.KEEP_REGISTER}
    filterset_class = InquiryFilter

    @extend_schema(operation_id="inquiries_list", responses=serializers.InquirySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The operator's requests for information, latest first."""
        return self.paged(inquiries_for(request.user).prefetch_related("documents"))

    @extend_schema(
        request=serializers.NewInquirySerializer, responses={201: serializers.NewInquiriesSerializer}
    )
    def post(self, request: ApiRequest) -> Response:
        """Send one request to each of the providers (2.5)."""
        values = self.parse(serializers.NewInquirySerializer)
        inquiries = services.request_information(actor=request.user, now=timezone.now(), **values)
        return Response(serializers.NewInquiriesSerializer({"results": inquiries}).data, 201)


class InquiryEndpoint(_OfInquiries):
    access = {"GET": Permission.SEE_CASES}

    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A request and its answer."""
        return Response(self.get_serializer(get_object_or_404(inquiries_for(request.user), pk=id)).data)


class AnswerEndpoint(_OfInquiries):
    access = {"POST": Permission.MANAGE_COMPANY}
    parser_classes = [Parser, MultiPartParser]

    @extend_schema(request=serializers.InquiryAnswerSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Answer a request; as multipart to attach files. A late answer is taken and marked late."""
        inquiry = get_object_or_404(inquiries_for(request.user), pk=id)
        values = self.parse(serializers.InquiryAnswerSerializer)
        services.answer_inquiry(inquiry=inquiry, actor=request.user, now=timezone.now(), **values)
        return Response(self.get_serializer(inquiry).data)


class WithdrawEndpoint(_OfInquiries):
    access = {"POST": Permission.KEEP_REGISTER}

    @extend_schema(request=None)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Withdraw an unanswered request."""
        inquiry = get_object_or_404(Inquiry, pk=id)
        services.withdraw_inquiry(inquiry=inquiry, actor=request.user, now=timezone.now())
        return Response(self.get_serializer(inquiry).data)
