from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from auctions.appeals import selectors, serializers, services, upholding
from auctions.appeals.models import Appeal, Stage
from auctions.appeals.named_steps import NamedSteps
from auctions.details.selectors import find_auction
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.json import Parser

APPEAL = serializers.AppealSerializer
JSON_OR_FILES = [Parser, MultiPartParser]


def _whole(appeal: Appeal, *, status: int = 200) -> Response:
    return Response(APPEAL(appeal).data, status=status)


class AuctionAppeals(Endpoint):
    access = {"GET": ANYONE, "POST": Permission.TRADE}
    parser_classes = JSON_OR_FILES
    serializer_class = serializers.PublicAppealSerializer

    @extend_schema(responses=serializers.PublicAppealSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Who has appealed, and how far each appeal has come. Grounds and answers are for the parties."""
        return self.paged(selectors.all_appeals().filter(auction=find_auction(request.user, id)))

    @extend_schema(request=serializers.NewAppealSerializer, responses={201: APPEAL})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Appeal the latest results, before the auction's `appeal_due_at`."""
        auction, body = find_auction(request.user, id), self.parse(serializers.NewAppealSerializer)
        return _whole(
            services.file_appeal(auction=auction, actor=request.user, now=timezone.now(), **body), status=201
        )


class RecordAppeal(Endpoint):
    access = {"POST": Permission.RUN_AUCTIONS}
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.RecordedAppealSerializer, responses={201: APPEAL})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Enter an appeal that came in time by another way, with its document (6.2)."""
        auction = find_auction(request.user, id)
        body = {"attachments": [], **self.parse(serializers.RecordedAppealSerializer)}
        return _whole(
            services.record_appeal(auction=auction, actor=request.user, now=timezone.now(), **body),
            status=201,
        )


class AppealList(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = APPEAL

    @extend_schema(parameters=[serializers.AppealQuerySerializer], responses=APPEAL(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's appeals, or for staff all of them. Latest first."""
        query = self.parse_query(serializers.AppealQuerySerializer)
        appeals = selectors.appeals_of(request.user).prefetch_related("attachments")
        if (is_open := query.pop("is_open")) is not None:
            appeals = (appeals.filter if is_open else appeals.exclude)(selectors.is_open(timezone.now()))
        return self.paged(appeals.filter(**query))


class AppealDetail(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=APPEAL)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One appeal, for its parties."""
        return _whole(selectors.find_appeal(request.user, id))


class Steps(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.NamedHourSerializer

    @extend_schema(responses=serializers.NamedHourSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Hour by hour, the steps that the appeal names and why each won what it did, in the appealed version."""
        named = NamedSteps(selectors.find_appeal(request.user, id), reader=request.user, now=timezone.now())
        shown = named.explained(self.paginate_queryset(named.hours) or [])
        return self.get_paginated_response(self.get_serializer(shown, many=True).data)


class Answer(Endpoint):
    access = {"POST": Permission.RUN_AUCTIONS}
    parser_classes = JSON_OR_FILES

    @extend_schema(request=serializers.AppealAnswerSerializer, responses=APPEAL)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Answer without changing the results. A late answer is taken, and marked late."""
        appeal, body = selectors.find_appeal(request.user, id), self.parse(serializers.AppealAnswerSerializer)
        services.answer_appeal(appeal=appeal, actor=request.user, now=timezone.now(), **body)
        return _whole(appeal)


class PreviewCorrection(Endpoint):
    access = {"POST": Permission.RUN_AUCTIONS}
    # It changes nothing, and its audit entry must outlive a refusal.
    guards_retries = False

    @extend_schema(
        request=serializers.CorrectionSerializer, responses=serializers.CorrectionPreviewSerializer
    )
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """What clearing again with these changes would give. Nothing is published."""
        appeal, body = selectors.find_appeal(request.user, id), self.parse(serializers.CorrectionSerializer)
        preview = upholding.preview_correction(appeal=appeal, actor=request.user, now=timezone.now(), **body)
        return Response(serializers.CorrectionPreviewSerializer(preview).data)


class Uphold(Endpoint):
    access = {"POST": Permission.RUN_AUCTIONS}

    @extend_schema(request=serializers.ProposalSerializer, responses=APPEAL)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Publish the previewed correction and send the answer. 409 if the results have changed since."""
        appeal, body = selectors.find_appeal(request.user, id), self.parse(serializers.ProposalSerializer)
        upholding.uphold_appeal(appeal=appeal, actor=request.user, now=timezone.now(), **body)
        return _whole(appeal)


class _End(Endpoint):
    access = {"POST": Permission.TRADE}
    parser_classes = JSON_OR_FILES
    ending: Stage

    @extend_schema(request=serializers.AppealLetterSerializer, responses=APPEAL)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        appeal, body = selectors.find_appeal(request.user, id), self.parse(serializers.AppealLetterSerializer)
        services.end_appeal(appeal=appeal, ending=self.ending, actor=request.user, now=timezone.now(), **body)
        return _whole(appeal)


class Close(_End):
    """Agree with the answer, before `closing_due_at`."""

    ending = Stage.CLOSED


class Dispute(_End):
    """Tell the operator that you dispute the answer, before `closing_due_at`."""

    ending = Stage.DISPUTED


class PublishedChange(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses=serializers.PublishedChangeSerializer)
    def get(self, request: ApiRequest, id: UUID, version: int) -> Response:
        """What a corrected version of the results changed, and why."""
        auction = find_auction(request.user, id)
        view, difference = selectors.published_change(
            auction, version, reader=request.user, now=timezone.now()
        )
        return Response(
            serializers.PublishedChangeSerializer({"result": view.result, "difference": difference}).data
        )
