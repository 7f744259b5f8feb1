from typing import Any
from uuid import UUID

from django.http import Http404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from auctions.rules.bands import MOST_BANDS, Band, Days
from auctions.rules.steps import MAX_VOLUME_MW
from auctions.rules.wall_clock import CLOCK_HOURS
from auctions.series.selectors import find_series
from auctions.standing import services
from auctions.standing.sealing import Terms
from auctions.standing.selectors import seats
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import InstantField, UahField
from core.api.warnings import WarningSerializer
from core.rules.plant import Fuel


class BandSerializer(serializers.Serializer):
    days = serializers.ChoiceField([days.value for days in Days], default=Days.ALL.value)
    first_hour = serializers.IntegerField(
        min_value=1, max_value=CLOCK_HOURS, default=1, help_text="By the wall clock: 1 starts at 00:00."
    )
    last_hour = serializers.IntegerField(
        min_value=1, max_value=CLOCK_HOURS, default=CLOCK_HOURS, help_text="Included."
    )
    price = UahField(help_text="UAH/MW without VAT.")
    volume_mw = serializers.IntegerField(min_value=1, max_value=MAX_VOLUME_MW)


class StandingTermsSerializer(serializers.Serializer):
    fuel = serializers.ChoiceField([fuel.value for fuel in Fuel])
    bands = serializers.ListField(child=BandSerializer(), min_length=1, max_length=MOST_BANDS)

    def validate(self, body: dict[str, Any]) -> Terms:
        return Terms(body["fuel"], [Band(**row | {"days": Days(row["days"])}) for row in body["bands"]])


class StandingOfferSerializer(serializers.Serializer):
    unit = serializers.CharField(source="version.unit.code")
    serial = serializers.IntegerField(source="version.serial")
    set_at = InstantField(source="version.set_at")
    fuel = serializers.ChoiceField([fuel.value for fuel in Fuel], source="terms.fuel")
    bands = BandSerializer(source="terms.bands", many=True)
    warnings = WarningSerializer(
        source="faults", many=True, help_text="Why it wouldn't be sent, as things are."
    )


class StandingSeatSerializer(serializers.Serializer):
    unit = serializers.CharField(source="unit.code")
    serial = serializers.IntegerField(source="in_force.serial", allow_null=True, help_text="Null with none.")
    is_unfit = serializers.BooleanField()


class StandingOffers(Endpoint):
    access = {"GET": Permission.SEE_COMPANY}
    serializer_class = StandingSeatSerializer

    @extend_schema(operation_id="series_standing_offers_list", responses=StandingSeatSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Your company's units, and which have a standing offer in the series."""
        return self.paged(seats(find_series(id), member=request.user, now=timezone.now()))


class StandingOffer(Endpoint):
    access = {"GET": Permission.SEE_COMPANY, "PUT": Permission.TRADE, "DELETE": Permission.TRADE}

    @extend_schema(responses=StandingOfferSerializer)
    def get(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """The version in force. Reading it is logged."""
        series, now = find_series(id), timezone.now()
        if not (
            own := services.read_standing_offer(series=series, unit_code=code, actor=request.user, now=now)
        ):
            raise Http404
        return Response(StandingOfferSerializer(own).data)

    @extend_schema(request=StandingTermsSerializer, responses=StandingOfferSerializer)
    def put(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """Set it for every gate that opens from now on. Each auction gives its own receipt."""
        series, terms = find_series(id), self.parse(StandingTermsSerializer)
        own = services.set_standing_offer(
            series=series, unit_code=code, terms=terms, actor=request.user, clock=timezone.now
        )
        return Response(StandingOfferSerializer(own).data)

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """End it. Offers that it has already sent stay in force."""
        services.end_standing_offer(
            series=find_series(id), unit_code=code, actor=request.user, clock=timezone.now
        )
        return Response(status=204)
