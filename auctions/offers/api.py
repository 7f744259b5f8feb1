from uuid import UUID

from django.http import Http404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from auctions.details.selectors import find_auction
from auctions.offers import serializers, services
from auctions.offers.review import Draft
from auctions.offers.selectors import standing_offers
from auctions.rules.step_json import steps_from_json
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint


class UnitOffer(Endpoint):
    access = {"GET": Permission.SEE_COMPANY, "PUT": Permission.TRADE, "DELETE": Permission.TRADE}

    @extend_schema(responses=serializers.OwnOfferSerializer)
    def get(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """Your unit's offer in force, with its receipt. 404 if it has none."""
        auction, [unit] = find_auction(request.user, id), services.own_units(request.user, [code])
        version = standing_offers().filter(auction=auction, unit=unit).first()
        if version is None:
            raise Http404
        content = services.read_own_offer(version=version, actor=request.user, now=timezone.now())
        return Response({**content, "receipt": version.receipt})

    @extend_schema(request=serializers.OfferSerializer, responses=serializers.ReceiptWithWarningsSerializer)
    def put(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """Send or replace the offer. Sending the one in force again changes nothing and gives the same receipt."""
        body = self.parse(serializers.OfferSerializer)
        draft = Draft(code, body["fuel"], *steps_from_json(body["steps"]))
        [(version, warnings)] = services.submit_offers(
            auction_id=id, drafts=[draft], actor=request.user, clock=timezone.now
        )
        return Response({**version.receipt, "warnings": [warning.as_json() for warning in warnings]})

    @extend_schema(responses={200: serializers.ReceiptSerializer})
    def delete(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """Withdraw the offer, and get a receipt for that."""
        version = services.withdraw_offer(
            auction_id=id, unit_code=code, actor=request.user, clock=timezone.now
        )
        return Response(version.receipt)
