from django.http import FileResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.balances import selectors, serializers
from billing.balances.reconciliation import download_act, reconcile
from billing.cases.filters import PeriodQuery, in_view
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE
from core.rules.field_checks import invalid
from core.rules.trading_time import kyiv_date


class CompanyBalancesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.CompanyBalanceSerializer

    @extend_schema(parameters=[serializers.DayQuery], responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Who owed what at the end of a day, over every kind of act, by days past the term."""
        query, now = in_view(request.user, self.parse_query(serializers.DayQuery)), timezone.now()
        if query.setdefault("as_of", kyiv_date(now)) > kyiv_date(now):
            raise invalid("as_of", _("Give today or an earlier day."))
        return self.paged(selectors.balances(**query, now=now))


class ReconciliationEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(parameters=[PeriodQuery], responses=serializers.ReconciliationSerializer)
    def get(self, request: ApiRequest) -> Response:
        """One company's opening balance, documents, payments and closing balance, for up to a year."""
        found = reconcile(**in_view(request.user, self.parse_query(PeriodQuery)), now=timezone.now())
        return Response(serializers.ReconciliationSerializer(found).data)


class ReconciliationActEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(parameters=[PeriodQuery], responses=FILE)
    def get(self, request: ApiRequest) -> FileResponse:
        """The same as a reconciliation act, for both parties to sign."""
        now = timezone.now()
        return download_act(reconcile(**in_view(request.user, self.parse_query(PeriodQuery)), now=now), now)


class InterestEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.LateInterestSerializer

    @extend_schema(parameters=[PeriodQuery], responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Interest at 3 % a year for the period's days of delay. It is information, and nobody is charged."""
        query = in_view(request.user, self.parse_query(PeriodQuery))
        return self.paged(selectors.late_interest(**query, now=timezone.now()))
