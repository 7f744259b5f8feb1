from uuid import UUID

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from balancing.guarantees import documents, selectors, services
from balancing.guarantees.models import Instrument
from balancing.parties.selectors import party_for
from balancing.parties.serializers import BalancingReasonSerializer, DayQuery, PartyNameSerializer
from balancing.rules.results import guarantee_json
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.fields import DayField, MwhField, UahField
from core.api.media import FILE, JSON_FILE
from core.api.warnings import Warned, warns


class InstrumentSerializer(Warned):
    id = serializers.UUIDField(read_only=True)
    form = serializers.ChoiceField(Instrument.Form.choices)
    issuer = serializers.CharField(max_length=200)
    number = serializers.CharField(max_length=50)
    amount = UahField(max_digits=15)
    first_date = DayField()
    last_date = DayField(required=False, allow_null=True)
    left = UahField(read_only=True, help_text="What no claim has taken.")
    released_at = serializers.DateTimeField(read_only=True, allow_null=True)


class SaleLimitSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    party = PartyNameSerializer()
    date = DayField(source="trading_date")
    made_at = serializers.DateTimeField()
    data_until = DayField()
    required_guarantee = UahField(source="required")
    guarantee = UahField(source="held")
    max_sale_mwh = MwhField(source="max_sale", help_text="Negative: what the party must buy.")
    is_near = serializers.BooleanField(help_text="It may soon fall short.")


class AssessmentSerializer(SaleLimitSerializer):
    result = serializers.DictField(
        help_text="As `rezerv settle --breakdown` prints it, with any `sale` and `added`."
    )


class WhatIfQuery(DayQuery):
    sale = MwhField(required=False, max_digits=13, help_text="What if the party sells this much day-ahead.")
    added = UahField(
        required=False, min_value=0, max_digits=15, help_text="What if it adds this to its guarantee."
    )


class InstrumentsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SETTLE}
    serializer_class = InstrumentSerializer

    @extend_schema(responses=InstrumentSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A party's bank guarantees and deposits."""
        return self.paged(selectors.instruments().filter(party=party_for(request.user, id)))

    @extend_schema(request=InstrumentSerializer, responses={201: InstrumentSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Enter one."""
        party, data = party_for(request.user, id), self.parse(InstrumentSerializer)
        added = services.add_instrument(party=party, **data, actor=request.user, now=timezone.now())
        return Response(InstrumentSerializer(selectors.instruments().get(pk=added.pk)).data, status=201)


class ReleaseEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=BalancingReasonSerializer, responses=InstrumentSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Release an instrument, or take back one that was entered wrongly."""
        instrument, data = get_object_or_404(Instrument, pk=id), self.parse(BalancingReasonSerializer)
        services.release_instrument(instrument=instrument, **data, actor=request.user, now=timezone.now())
        return Response(InstrumentSerializer(selectors.instruments().get(pk=id)).data)


class GuaranteeEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(parameters=[WhatIfQuery], responses=AssessmentSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A BRP's required guarantee and largest sale, with every term, for a trading day or the latest."""
        party, asked = party_for(request.user, id), self.parse_query(WhatIfQuery)
        if not (assessment := selectors.assessment_of(party, asked.pop("day", None))):
            raise Http404
        vars(assessment)["result"] = guarantee_json(
            documents.what_if(assessment.guarantee, **asked), breakdown=True
        )
        return Response(AssessmentSerializer(assessment).data)


class StatementEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=JSON_FILE)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """A check's statement, for `rezerv settle`. 409 once its inputs have changed."""
        return documents.download_statement(selectors.assessment_for(request.user, id))


class LimitsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = SaleLimitSerializer

    @extend_schema(parameters=[DayQuery], responses=SaleLimitSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The largest day-ahead sales for a trading day, or the latest: your own, or all for staff."""
        day = self.parse_query(DayQuery).get("day") or selectors.last_trading_date()
        return self.paged(selectors.limits_for(request.user, day))


class LimitsFileEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(parameters=[DayQuery], responses=FILE)
    def get(self, request: ApiRequest, extension: str) -> FileResponse:
        """The same as `csv` or `xlsx`, for the Market Operator."""
        day = self.parse_query(DayQuery).get("day") or selectors.last_trading_date()
        return documents.download_limits(selectors.limits_for(request.user, day), day, extension)
