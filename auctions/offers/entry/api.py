from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from auctions.offers.entry import documents, serializers
from auctions.offers.entry.answers import faults_json, preview_json, seat_json, sent_json
from auctions.offers.entry.desk import Desk, desk_for
from auctions.offers.entry.preview import preview_offers
from auctions.offers.entry.sources import (
    copy_offer,
    named_days,
    read_offer_table,
    require_auctions_days,
    require_room_in_memory,
    uploaded,
)
from auctions.offers.review import Draft
from auctions.offers.serializers import ReceiptSerializer
from auctions.offers.services import submit_offers
from auctions.rules.repricing import Repricing
from auctions.rules.step_json import steps_from_json, steps_to_json
from auctions.rules.tables import OfferTable
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.layouts.serializers import choices_in
from core.rules.refusals import Fault
from core.tables import unreadable

FILE = {(200, "*/*"): OpenApiTypes.BINARY}


class MemberEndpoint(Endpoint):
    access = {"GET": Permission.SEE_COMPANY}


class Units(MemberEndpoint):
    @extend_schema(responses=serializers.SeatSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Your units: whether each may offer, to what limits, and the receipt of its offer in force."""
        seats: Any = [seat_json(seat) for seat in desk_for(request, id).seats.values()]
        return self.get_paginated_response(self.paginate_queryset(seats))


class _Drafts(Endpoint):
    """Takes several units' offers as JSON, to send or to preview."""

    access = {"POST": Permission.TRADE}
    binds: bool

    def post(self, request: ApiRequest, id: UUID) -> Response:
        desk = desk_for(request, id)
        drafts, notes = self.read(desk)
        if self.binds:
            sent = submit_offers(auction_id=id, drafts=drafts, actor=request.user, clock=timezone.now)
            offers = [sent_json(one) for one in sent]
        else:
            offers = [preview_json(preview) for preview in preview_offers(desk, drafts)]
        return Response({"offers": offers, "notes": faults_json(notes)})

    def read(self, desk: Desk) -> tuple[Sequence[Draft], list[Fault]]:
        offers = self.parse(serializers.OffersSerializer)["offers"]
        return [Draft(offer["unit"], offer["fuel"], *steps_from_json(offer["steps"])) for offer in offers], []


class _TableDrafts(_Drafts):
    parser_classes = [MultiPartParser]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        require_room_in_memory(request)

    def read(self, desk: Desk) -> tuple[Sequence[Draft], list[Fault]]:
        body = self.parse(serializers.OfferTableSerializer)
        only_unit = next(iter(desk.seats)) if len(desk.seats) == 1 else None
        choices = choices_in(body)
        table = read_offer_table(
            desk, uploaded(body["file"]), unit=body.get("unit") or only_unit, choices=choices
        )
        desk.require_seats(table.steps)
        _require_same_unit(table, body.get("unit"))
        if self.binds:
            desk.require_drafts()
            require_auctions_days(desk, table)
        drafts = [
            Draft(code, body.get("fuel") or desk.usual_fuel(code), own) for code, own in table.steps.items()
        ]
        return drafts, [*table.notes, *table.questions, *_cleared_days(desk, table)]


def _require_same_unit(table: OfferTable, unit: str | None) -> None:
    """No person sees a preview here, so a title doesn't overrule the request."""
    titles = [note for note in table.notes if note.code == "unit_from_title"]
    if unit and titles and unit not in table.days:
        message = _("The table's title names %(named)s, and it was sent for %(unit)s.")
        message %= {"named": ", ".join(table.days), "unit": unit}
        raise unreadable([replace(titles[0], code="unit_unclear", message=message)])


def _cleared_days(desk: Desk, table: OfferTable) -> Iterator[Fault]:
    for code in table.steps:
        left_out = {need.date for need in desk.auction.need} - table.days[code]
        offer = desk.in_force(code) if left_out else None
        if offer and (days := left_out & {step.date for step in offer.steps}):
            message = _("A table replaces the whole offer, so this one clears the steps of %s.")
            yield Fault(code="other_days_cleared", message=message % named_days(days), unit=code)


def _described(request: Any, responses: Any) -> Any:
    return extend_schema_view(post=extend_schema(request=request, responses=responses))


@_described(serializers.OffersSerializer, serializers.SentOffersSerializer)
class SendOffers(_Drafts):
    """Send or replace several units' offers, all or none. A unit that isn't named keeps its offer."""

    binds = True


@_described(serializers.OffersSerializer, serializers.OfferPreviewsSerializer)
class PreviewOffers(_Drafts):
    """Each offer's faults, its warnings, and how it differs from the one in force. Nothing binds."""

    binds = False


@_described(serializers.OfferTableSerializer, serializers.SentOffersSerializer)
class SendTable(_TableDrafts):
    """Send the offers in a table, all or none. A unit with no steps in it keeps its offer."""

    binds = True


@_described(serializers.OfferTableSerializer, serializers.OfferPreviewsSerializer)
class PreviewTable(_TableDrafts):
    """Preview a table. Nothing binds; post the answer to `offers/` to send exactly what was read."""

    binds = False


class Template(MemberEndpoint):
    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """A workbook with a row for each of your units and each hour, filled with the offers in force."""
        return documents.template_file(desk_for(request, id))


class CopiedOffer(MemberEndpoint):
    @extend_schema(
        parameters=[serializers.OfferSourceSerializer], responses=serializers.CopiedStepsSerializer
    )
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The steps of one of your offers in force, moved to this auction's hours and repriced. Nothing is saved."""
        desk, query = desk_for(request, id), self.parse_query(serializers.OfferSourceSerializer)
        source = get_object_or_404(desk.offers_to_copy(), auction=query["auction"], unit__code=query["unit"])
        percent, amount = (
            Repricing(query["percent"], is_percentage=True),
            Repricing(query["amount"], is_percentage=False),
        )
        steps = [step._replace(price=amount.of(percent.of(step.price))) for step in copy_offer(desk, source)]
        return Response({"steps": steps_to_json(steps)})


class Receipts(MemberEndpoint):
    @extend_schema(responses=ReceiptSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Your company's receipts in this auction, latest first."""
        receipts = desk_for(request, id).receipts().values_list("receipt", flat=True)
        return self.get_paginated_response(self.paginate_queryset(receipts))


class ReceiptJson(MemberEndpoint):
    @extend_schema(responses=ReceiptSerializer)
    def get(self, request: ApiRequest, id: UUID, code: str, serial: int) -> Response:
        """One receipt, as `rezerv verify --receipt` takes it."""
        return Response(documents.find_receipt(desk_for(request, id), code, serial).receipt)


class ReceiptPdf(MemberEndpoint):
    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID, code: str, serial: int) -> FileResponse:
        """One receipt as a PDF, with the signed JSON attached."""
        desk = desk_for(request, id)
        return documents.receipt_pdf(desk, documents.find_receipt(desk, code, serial))
