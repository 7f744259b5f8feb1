"""Preparing an offer: its context, and the draft that the form keeps."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from auctions.offers.entry.answers import faults_json
from auctions.offers.entry.context import Context
from auctions.offers.entry.desk import Desk, desk_for
from auctions.offers.entry.drafts import drop_draft, keep_draft, restore_draft
from auctions.offers.entry.serializers import FUELS, OffersSerializer, ReadStepSerializer
from auctions.offers.entry.workbook import Workbook
from auctions.offers.review import Draft
from auctions.rules.step_json import steps_from_json, steps_to_json
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.errors import FaultSerializer
from core.api.fields import UahField


class RecentPriceSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField()
    latest = UahField(help_text="The marginal price at this time of day on `latest_date`.")
    latest_date = serializers.DateField()
    lowest = UahField(help_text="Over the last seven delivery days with public prices.")
    highest = UahField()


class SoldHourSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField()
    sold_mw = serializers.IntegerField()


class EstimatedCostSerializer(serializers.Serializer):
    fuel = serializers.ChoiceField(FUELS)
    price = UahField(help_text="An estimate of the most that would be paid, without VAT.")
    reported_date = serializers.DateField(
        help_text="The first day of the decade whose fuel report it rests on."
    )


class UnitContextSerializer(serializers.Serializer):
    code = serializers.CharField()
    sold = SoldHourSerializer(many=True, help_text="In other auctions.")
    cost_prices = EstimatedCostSerializer(many=True)


class OfferContextSerializer(serializers.Serializer):
    marginal_prices = RecentPriceSerializer(many=True)
    units = UnitContextSerializer(many=True)


class UnitDraftSerializer(serializers.Serializer):
    unit = serializers.CharField()
    fuel = serializers.CharField(allow_blank=True)
    steps = ReadStepSerializer(many=True)
    unread = FaultSerializer(many=True, help_text="Cells typed in the form that make no step.")
    saved_at = serializers.DateTimeField()


class OfferDraftSerializer(serializers.Serializer):
    offers = UnitDraftSerializer(many=True)


class OfferContext(Endpoint):
    access = {"GET": Permission.SEE_COMPANY}

    @extend_schema(responses=OfferContextSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Recent marginal prices for this auction's hours, and your units' MW already sold and cost prices."""
        context = Context(desk_for(request, id))
        units = [
            {
                "code": code,
                "sold": [{"date": day, "hour": hour, "sold_mw": mw} for (day, hour), mw in sold.items()],
                "cost_prices": context.cost_prices[code],
            }
            for code, sold in context.sold_mw.items()
        ]
        prices = [hour._asdict() | recent._asdict() for hour, recent in context.recent.items()]
        return Response(OfferContextSerializer({"marginal_prices": prices, "units": units}).data)


class OwnDraft(Endpoint):
    access = dict.fromkeys(("GET", "PUT", "DELETE"), Permission.TRADE)

    @extend_schema(responses=OfferDraftSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Your own unsent draft: the units in which it differs from what is in force."""
        return _draft(_desk(request, id))

    @extend_schema(request=OffersSerializer, responses=OfferDraftSerializer)
    def put(self, request: ApiRequest, id: UUID) -> Response:
        """Keep these units' steps as your draft, for the form to open with. Nothing binds."""
        desk = _desk(request, id)
        offers = self.parse(OffersSerializer)["offers"]
        drafts = [Draft(offer["unit"], offer["fuel"], *steps_from_json(offer["steps"])) for offer in offers]
        keep_draft(Workbook.of_drafts(desk, drafts))
        return _draft(desk)

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Discard your draft. The offers in force stay."""
        drop_draft(_desk(request, id))
        return Response(status=204)


def _desk(request: ApiRequest, auction_id: UUID) -> Desk:
    desk = desk_for(request, auction_id)
    desk.require_drafts()
    return desk


def _draft(desk: Desk) -> Response:
    book, offers = Workbook.in_force(desk), []
    for code, saved_at in restore_draft(book).items():
        _code, fuel, steps, unread = book.sheets[code].draft(code)
        saved = serializers.DateTimeField().to_representation(saved_at)
        offers.append(
            {
                "unit": code,
                "fuel": fuel,
                "steps": steps_to_json(steps),
                "unread": faults_json(unread),
                "saved_at": saved,
            }
        )
    return Response({"offers": offers})
