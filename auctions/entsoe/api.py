"""ENTSO-E documents over HTTP: bids in, acknowledgements and awards out."""

from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers

from auctions.entsoe import documents
from auctions.offers.entry.desk import desk_for
from auctions.offers.entry.serializers import FUELS
from auctions.offers.services import submit_offers
from auctions.results.api import VERSION, view_for
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.errors import ErrorSerializer
from core.api.json import read_body
from core.rules.plant import Fuel
from core.rules.refusals import Refusal

XML = "application/xml"

_ACKNOWLEDGEMENT = OpenApiResponse(OpenApiTypes.STR, "An Acknowledgement_MarketDocument")
_ANSWERS: dict[Any, Any] = {(status, XML): _ACKNOWLEDGEMENT for status in (200, 400, 403, 409, 413)}
# What is refused before the document is looked at, such as a read-only token, has the API's usual shape.
_ANSWERS |= {(status, "application/json"): ErrorSerializer for status in (400, 403, 409, 413)}


class BidQuerySerializer(serializers.Serializer):
    fuel = serializers.ChoiceField(FUELS, required=False, help_text="For bids that name none.")


class Bids(Endpoint):
    access = {"POST": Permission.TRADE}

    @extend_schema(request={XML: OpenApiTypes.STR}, parameters=[BidQuerySerializer], responses=_ANSWERS)
    def post(self, request: ApiRequest, id: UUID) -> HttpResponse:
        """Send a ReserveBid_MarketDocument, all or none. The answer is an acknowledgement, also to a refusal."""
        desk, fuel = desk_for(request, id), self.parse_query(BidQuerySerializer).get("fuel")
        content = b""
        try:
            content = read_body(request.stream)
            drafts = documents.drafts_in(content, desk, fuel=Fuel(fuel) if fuel else None)
            sent = submit_offers(auction_id=id, drafts=drafts, actor=request.user, clock=timezone.now)
        except Refusal as refusal:
            answer = documents.acknowledge(content, request.user, now=timezone.now(), refusal=refusal)
            return HttpResponse(answer, content_type=XML, status=refusal.status)
        answer = documents.acknowledge(content, request.user, now=timezone.now(), sent=sent)
        return HttpResponse(answer, content_type=XML)


class Awards(Endpoint):
    access = {"GET": Permission.SEE_COMPANY}

    @extend_schema(parameters=[VERSION], responses={(200, XML): OpenApiTypes.STR})
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """Your company's steps and what each won, as a ReserveAllocationResult_MarketDocument."""
        return documents.awards_file(view_for(request, id), request.user)
