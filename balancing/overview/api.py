from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from balancing.escrow.serializers import EscrowEntrySerializer
from balancing.inputs.prices import price_list, prices_in_force
from balancing.overview import selectors, serializers
from balancing.overview.serializers import PartyStandingSerializer
from balancing.parties.selectors import parties_for, party_for
from balancing.parties.serializers import DayQuery
from balancing.rounds.models import Round
from balancing.rounds.planning import Tally
from balancing.rules.months import month_of
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.rules.trading_time import kyiv_date


class PartiesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = PartyStandingSerializer

    @extend_schema(parameters=[DayQuery], responses=PartyStandingSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your parties, or all for staff, each with its escrow now or at the end of a day."""
        day, parties = (
            self.parse_query(DayQuery).get("day"),
            self.paginate_queryset(parties_for(request.user)),
        )
        rows = selectors.standings(list(parties or ()), now=timezone.now(), day=day)
        return self.get_paginated_response(PartyStandingSerializer(rows, many=True).data)


class PartyEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(parameters=[DayQuery], responses=PartyStandingSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """One party, with its current, held, overdue and free sums now or at the end of a day."""
        party = party_for(request.user, id)
        [row] = selectors.standings([party], now=timezone.now(), **self.parse_query(DayQuery))
        return Response(PartyStandingSerializer(row).data)


class EntriesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = EscrowEntrySerializer

    @extend_schema(responses=EscrowEntrySerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The escrow account's entries, the latest first."""
        return self.paged(
            party_for(request.user, id).movements.order_by("-date", "-booking__created_at", "-position")
        )


class GroupEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=serializers.BalancingGroupSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A BRP's members and their metering points, or a BSP's units, with their days."""
        party = party_for(request.user, id)
        group = {
            "members": party.memberships.select_related("member").order_by("member__code", "first_date"),
            "points": selectors.points_of(party),
            "units": party.units.select_related("member").order_by("code"),
        }
        return Response(serializers.BalancingGroupSerializer(group).data)


class PeriodsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = serializers.ReportPeriodSerializer

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The decades and months that have ended, the latest first."""
        return self.paged(Round.objects.reverse())


class MissingEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = serializers.MissingInputsSerializer

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """What is missing for a period's reports, party by party. The first page begins with any prices."""
        tally = Tally(get_object_or_404(Round, pk=id))
        prices = tally.round.wanted.missing_prices() if tally.waiting else []
        page = self.paginate_queryset([*([None] if prices else []), *selectors.lacking_parties(tally)]) or []
        rows = [{"party": None, "faults": prices, "more": 0}] * (None in page)
        rows += [each._asdict() for each in selectors.lacks_of(tally, list(filter(None, page)))]
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


class ProgressEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses=serializers.RunningWorkSerializer)
    def get(self, request: ApiRequest) -> Response:
        """How far the workers are with inputs, reports, checks and acts."""
        return Response(serializers.RunningWorkSerializer({"running": selectors.running_work()}).data)


class PricesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.ImbalancePriceSerializer

    @extend_schema(parameters=[DayQuery], responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The prices in force for the month of a day, or for this month."""
        day = self.parse_query(DayQuery).get("day") or kyiv_date(timezone.now())
        prices, names = price_list(prices_in_force(month_of(day))), list(self.get_serializer().fields)  # type: ignore[attr-defined]
        rows = ((*hour, *pair, *prices.payment[hour]) for hour, pair in prices.published.items())
        return self.paged([dict(zip(names, row, strict=True)) for row in rows])
