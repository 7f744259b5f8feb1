from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as fields
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from auctions.details import drafts, serializers, services
from auctions.details.filters import AuctionFilter
from auctions.details.models import Auction
from auctions.details.need_sources import copied_need, need_download, uploaded_need
from auctions.details.repeating import repeat_auction
from auctions.details.selectors import find_auction, visible_auctions
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import Warned, warns
from core.cautions import caution

OFFICER = Permission.RUN_AUCTIONS
AUCTION = serializers.AuctionSerializer


def _answer(auction: Auction, status: int = 200) -> Response:
    return Response(AUCTION(auction).data, status=status)


class AuctionList(Endpoint):
    access = {"GET": ANYONE, "POST": OFFICER}
    queryset = Auction.objects.none()
    serializer_class = serializers.AuctionSummarySerializer
    filterset_class = AuctionFilter

    @extend_schema(operation_id="auctions_list", responses=serializers.AuctionSummarySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Latest gate first. Only staff see drafts."""
        return self.paged(visible_auctions(request.user))

    @extend_schema(request=serializers.DetailsSerializer, responses={201: AUCTION})
    def post(self, request: ApiRequest) -> Response:
        """Make a draft."""
        details = self.parse(serializers.DetailsSerializer)
        return _answer(drafts.draft_auction(details=details, actor=request.user, now=timezone.now()), 201)


class AuctionDetail(Endpoint):
    access = {"GET": ANYONE, "PATCH": OFFICER, "DELETE": OFFICER}

    @extend_schema(responses=AUCTION)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The details as they stand."""
        return _answer(find_auction(request.user, id))

    @extend_schema(request=serializers.DetailsSerializer, responses=AUCTION)
    def patch(self, request: ApiRequest, id: UUID) -> Response:
        """Change a draft."""
        auction, details = (
            find_auction(request.user, id),
            self.parse(serializers.DetailsSerializer, partial=True),
        )
        drafts.change_draft(auction=auction, details=details, actor=request.user, now=timezone.now())
        return _answer(auction)

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Discard a draft."""
        drafts.discard_draft(auction=find_auction(request.user, id), actor=request.user, now=timezone.now())
        return Response(status=204)


class Publish(Endpoint):
    access = {"POST": OFFICER}

    @extend_schema(request=None, responses=AUCTION)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Announce a draft. A refusal lists all that still blocks it."""
        auction = find_auction(request.user, id)
        services.announce(auction=auction, actor=request.user, now=timezone.now())
        return _answer(auction)


class Amend(Endpoint):
    access = {"POST": OFFICER}

    @extend_schema(request=serializers.AmendmentSerializer, responses=AUCTION)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Change published details before the gate closes. Offers that no longer fit are voided."""
        auction, details = find_auction(request.user, id), self.parse(serializers.AmendmentSerializer)
        reason = details.pop("reason")
        services.amend(
            auction=auction, details=details, reason=reason, actor=request.user, clock=timezone.now
        )
        return _answer(auction)


class Cancel(Endpoint):
    access = {"POST": OFFICER}

    @extend_schema(request=serializers.ReasonSerializer, responses=AUCTION)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Cancel, with a public reason, before the results are published."""
        auction, reason = find_auction(request.user, id), self.parse(serializers.ReasonSerializer)["reason"]
        services.cancel(auction=auction, reason=reason, actor=request.user, now=timezone.now())
        return _answer(auction)


class Repeat(Endpoint):
    access = {"POST": OFFICER}

    @extend_schema(request=serializers.RepeatSerializer, responses={201: AUCTION})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Draft the same auction for another period. Its times move by as many days as its first day."""
        auction, period = find_auction(request.user, id), self.parse(serializers.RepeatSerializer)
        return _answer(repeat_auction(auction=auction, actor=request.user, now=timezone.now(), **period), 201)


class Versions(Endpoint):
    access = {"GET": ANYONE}
    serializer_class = serializers.DetailsVersionSerializer

    @extend_schema(responses=serializers.DetailsVersionSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Every published version of the details with its reason, earliest first."""
        return self.paged(find_auction(request.user, id).versions.all())


class NeedXlsx(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """The need by hour, as a workbook that can be uploaded again."""
        return need_download(find_auction(request.user, id))


class NeedSerializer(Warned):
    need = serializers.NeedField()


class ReadNeed(Endpoint):
    access = {"POST": OFFICER}
    parser_classes = [MultiPartParser]

    class NeedFileSerializer(fields.Serializer):
        file = fields.FileField()

    @extend_schema(request=NeedFileSerializer, responses=NeedSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Read a table of need, to check it and send it as an auction's `need`. Nothing is saved."""
        need = uploaded_need(self.parse(self.NeedFileSerializer)["file"], warn=lambda note: caution([note]))
        return Response(NeedSerializer({"need": need}).data)


class CopyNeed(Endpoint):
    access = {"POST": OFFICER}

    @extend_schema(request=serializers.CopiedNeedSerializer, responses=NeedSerializer)
    def post(self, request: ApiRequest) -> Response:
        """An earlier auction's need, moved to a new first day. Nothing is saved."""
        body = self.parse(serializers.CopiedNeedSerializer)
        need = copied_need(find_auction(request.user, body["auction"]), first_date=body["first_date"])
        return Response(NeedSerializer({"need": need}).data)


class CoalFindings(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": OFFICER}
    serializer_class = serializers.CoalFindingSerializer

    @extend_schema(responses=serializers.CoalFindingSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Coal units admitted to this auction."""
        return self.paged(
            find_auction(request.user, id).coal_findings.select_related("unit").order_by("found_at")
        )

    @extend_schema(responses={201: serializers.CoalFindingSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Admit a coal unit whose stock is critically low or unusable, before the gate opens."""
        auction, body = find_auction(request.user, id), self.parse(serializers.CoalFindingSerializer)
        finding = services.find_coal_short(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(self.get_serializer(finding).data, status=201)
