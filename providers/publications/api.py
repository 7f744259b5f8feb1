from uuid import UUID

import django_filters
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.files.serializers import FileSerializer
from providers.publications.models import Publication, PublicationKind
from providers.publications.services import publish_document, withdraw_document


class PublicationSerializer(serializers.ModelSerializer):
    file = FileSerializer()

    class Meta:
        model = Publication
        fields = ["id", "kind", "title", "file", "published_at", "withdrawn_at"]


class NewPublicationSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(PublicationKind.choices)
    title = serializers.CharField(max_length=200)
    file = serializers.FileField(allow_empty_file=True)


class PublicationFilter(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(choices=PublicationKind.choices)
    is_in_force = django_filters.rest_framework.BooleanFilter("withdrawn_at", lookup_expr="isnull")


class PublicationsEndpoint(Endpoint):
    access = {"GET": ANYONE, "POST": Permission.KEEP_REGISTER}
    queryset = Publication.objects.select_related("file")
    serializer_class = PublicationSerializer
    filterset_class = PublicationFilter
    parser_classes = [MultiPartParser]

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The contract and the forms, latest first."""
        return self.paged(self.get_queryset())

    @extend_schema(request=NewPublicationSerializer, responses={201: serializer_class})
    def post(self, request: ApiRequest) -> Response:
        """Publish a document. A new contract or form takes the place of the one in force."""
        values = self.parse(NewPublicationSerializer)
        publication = publish_document(actor=request.user, now=timezone.now(), **values)
        return Response(self.get_serializer(publication).data, 201)


class WithdrawEndpoint(Endpoint):
    access = {"POST": Permission.KEEP_REGISTER}
    serializer_class = PublicationSerializer

    @extend_schema(request=None)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Mark a document as no longer in force. It stays public."""
        publication = get_object_or_404(Publication, pk=id)
        withdraw_document(publication=publication, actor=request.user, now=timezone.now())
        return Response(self.get_serializer(publication).data)
