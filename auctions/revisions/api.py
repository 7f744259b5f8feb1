from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from auctions.appeals.serializers import ChangesSerializer, CorrectionPreviewSerializer, ProposalSerializer
from auctions.details.selectors import find_auction
from auctions.revisions import services
from auctions.revisions.models import Ground, Revision
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.files.serializers import FileSerializer

OFFICER = Permission.RUN_AUCTIONS


class RevisionSerializer(serializers.ModelSerializer):
    document = FileSerializer()
    corrected_version = serializers.IntegerField(source="result.version", allow_null=True)

    class Meta:
        model = Revision
        fields = [
            "id",
            "auction",
            "ground",
            "document",
            "reason",
            "proposed_at",
            "decided_at",
            "corrected_version",
            "objection",
        ]


class NewRevisionSerializer(ProposalSerializer):
    ground = serializers.ChoiceField(Ground.choices)
    document = serializers.FileField()


class ObjectionSerializer(serializers.Serializer):
    objection = serializers.CharField(max_length=5000)


class PreviewRevision(Endpoint):
    access = {"POST": OFFICER}
    # It changes nothing, and its audit entry must outlive a refusal.
    guards_retries = False

    @extend_schema(request=ChangesSerializer, responses=CorrectionPreviewSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """What a correction that answers no appeal would give. Nothing is published."""
        auction, body = find_auction(request.user, id), self.parse(ChangesSerializer)
        preview = services.preview_revision(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(CorrectionPreviewSerializer(preview).data)


class AuctionRevisions(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": OFFICER}
    parser_classes = [MultiPartParser]
    serializer_class = RevisionSerializer

    @extend_schema(responses=RevisionSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The corrections proposed outside appeals, latest first."""
        revisions = find_auction(request.user, id).revisions.select_related("document", "result")
        return self.paged(revisions.defer("result__sealed"))

    @extend_schema(request=NewRevisionSerializer, responses={201: RevisionSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Propose the previewed correction, on a ground and with its document."""
        auction, body = find_auction(request.user, id), self.parse(NewRevisionSerializer)
        revision = services.propose_revision(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(RevisionSerializer(revision).data, status=201)


class ConfirmRevision(Endpoint):
    access = {"GET": OFFICER, "POST": OFFICER}

    @extend_schema(responses=CorrectionPreviewSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """What confirming it would publish."""
        revision = get_object_or_404(Revision, pk=id)
        preview = services.review_revision(revision=revision, actor=request.user, now=timezone.now())
        return Response(CorrectionPreviewSerializer(preview).data)

    @extend_schema(request=None, responses=RevisionSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Publish it. For another officer than the one who proposed it."""
        revision = get_object_or_404(Revision, pk=id)
        services.confirm_revision(revision=revision, actor=request.user, now=timezone.now())
        return Response(RevisionSerializer(revision).data)


class DeclineRevision(Endpoint):
    access = {"POST": OFFICER}

    @extend_schema(request=ObjectionSerializer, responses=RevisionSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Leave the results as they are."""
        revision, body = get_object_or_404(Revision, pk=id), self.parse(ObjectionSerializer)
        services.decline_revision(revision=revision, actor=request.user, now=timezone.now(), **body)
        return Response(RevisionSerializer(revision).data)
