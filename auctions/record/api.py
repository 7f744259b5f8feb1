from uuid import UUID

from django.http import FileResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from auctions.details.selectors import find_auction
from auctions.offers.models import Closing
from auctions.offers.opening import public_offers
from auctions.offers.selectors import require_public_offers
from auctions.offers.serializers import OfferSerializer
from auctions.record.jobs import check_published, check_uploads, report_of
from auctions.results.api import VERSION, view_for
from auctions.rules import documents
from auctions.rules.step_json import steps_to_json
from core.accounts.roles import ANYONE
from core.api.endpoint import ApiRequest, Endpoint
from core.files.views import download_stored
from core.jobs.models import Job
from core.jobs.progress import IN_PROGRESS, ProgressSerializer, progress_answer
from core.keys import keyring
from core.rules.refusals import OutOfOrder


class Record(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(parameters=[VERSION], responses=OpenApiTypes.OBJECT)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """The signed public record, for `rezerv verify`. Its format is in the manual."""
        return download_stored(view_for(request, id).record)


class ClosingList(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The signed list of all receipts, from the closure of the gate."""
        auction = find_auction(request.user, id)
        closing = Closing.objects.filter(auction=auction).first()
        if closing is None:
            message = _("The list of receipts is signed when the gate closes.")
            raise OutOfOrder("not_closed", message, clause=auction.edition.clauses.confidentiality)
        return Response(closing.document)


class Keys(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(
        responses=inline_serializer(
            "Keys",
            {
                "format": serializers.CharField(),
                "public_keys": serializers.ListField(child=serializers.CharField()),
            },
        )
    )
    def get(self, request: ApiRequest) -> Response:
        """The operator's Ed25519 keys in hex, the one in use last. Save this file for `rezerv verify --key`."""
        return Response({"format": documents.KEYS, "public_keys": keyring().public_keys})


class OpenedOfferSerializer(OfferSerializer):
    provider = serializers.CharField()
    unit = serializers.CharField()
    serial = serializers.IntegerField()
    received_at = serializers.DateTimeField()


class OpenedOffers(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses=OpenedOfferSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The offers that stood at closure, in order of arrival, once the edition makes them public."""
        auction = find_auction(request.user, id)
        require_public_offers(auction, now=timezone.now())
        page = self.paginate_queryset(list(public_offers(auction.pk).values())) or []
        offers = [{**bidder._asdict(), "steps": steps_to_json(steps)} for bidder, steps in page]
        return self.get_paginated_response(OpenedOfferSerializer(offers, many=True).data)


class VerificationSerializer(serializers.Serializer):
    subject = serializers.CharField(allow_blank=True)
    confirmed = serializers.ListField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())
    problems = serializers.ListField(child=serializers.CharField(), help_text="Empty if the record verifies.")


class Verification(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(parameters=[VERSION], responses={200: VerificationSerializer, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The checks of `rezerv verify` on this auction's public record, and that it is of the results shown here."""
        return Response(VerificationSerializer(check_published(view_for(request, id))).data)


HANDED_TO_WORKER = OpenApiResponse(ProgressSerializer, "A worker checks a large record. Ask at Location.")


class Verify(Endpoint):
    access = {"POST": ANYONE}
    parser_classes = [MultiPartParser]

    class UploadsSerializer(serializers.Serializer):
        record = serializers.FileField()
        receipts = serializers.ListField(child=serializers.FileField(), required=False)

    @extend_schema(request=UploadsSerializer, responses={200: VerificationSerializer, 202: HANDED_TO_WORKER})
    def post(self, request: ApiRequest) -> Response:
        """The checks of `rezerv verify`, against this platform's keys."""
        uploads = self.parse(self.UploadsSerializer)
        checked = check_uploads(uploads["record"], uploads.get("receipts", []), now=timezone.now())
        if not isinstance(checked, Job):
            return Response(VerificationSerializer(checked).data)
        answer = progress_answer(checked)
        answer["Location"] = reverse("api-verify-report", args=[checked.pk])
        return answer


class VerifyReport(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses={200: VerificationSerializer, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The report on a large record, for an hour after its check."""
        return Response(VerificationSerializer(report_of(id)).data)
