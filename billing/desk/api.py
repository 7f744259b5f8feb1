from typing import Any

from django.http import FileResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.cases.filters import in_view
from billing.desk import selectors, serializers, services, signing
from billing.desk.serializers import BatchOutcomeSerializer
from billing.payments.account import Account, Stage
from billing.signatures.serializers import SignatureSerializer
from billing.signatures.services import Proof
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE, JSON_OR_FILES
from core.rules.field_checks import invalid


class DeskEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.DeskRowSerializer

    @extend_schema(parameters=[serializers.DeskQuery], responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Cases of every kind, with their stages and sums."""
        query, now = in_view(request.user, self.parse_query(serializers.DeskQuery)), timezone.now()
        stage = query.pop("stage", "")
        cases = selectors.chosen_cases(**query)
        if stage != Stage.PAID:
            return self.paged(
                [row for row in selectors.unfinished(cases, now) if stage in ("", row.account.stage)]
            )
        rows = [
            selectors.Row(Account.of(case, now))
            for case in self.paginate_queryset(selectors.finished(cases)) or ()
        ]
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


def _unfinished(endpoint: Endpoint, request: ApiRequest) -> list[selectors.Row]:
    query = in_view(request.user, endpoint.parse_query(serializers.CasesQuery))
    return selectors.unfinished(selectors.chosen_cases(**query), timezone.now())


class TotalsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.StageTotalSerializer

    @extend_schema(parameters=[serializers.CasesQuery], responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The unfinished cases' sums, by stage."""
        stages = selectors.by_stage(_unfinished(self, request))
        return self.paged(
            [{"stage": stage, **selectors.Sums.of(own)._asdict()} for stage, own in stages.items()]
        )


class ActsFileEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(parameters=[serializers.ActsQuery], responses=FILE)
    def get(self, request: ApiRequest) -> FileResponse:
        """The PDFs of up to 50 acts, as one ZIP."""
        return signing.download_acts(request.user, self.parse_query(serializers.ActsQuery)["act"])


class SigningEndpoint(Endpoint):
    access = {"POST": Permission.SEE_CASES}
    parser_classes = JSON_OR_FILES
    guards_retries = False  # Each act has a transaction of its own, and none is signed twice.

    @extend_schema(request=serializers.BatchSigningSerializer, responses=BatchOutcomeSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Sign up to 50 acts for your side. Files are matched to acts by what they sign."""
        signing.require_signer(request.user)
        data = self.parse(serializers.BatchSigningSerializer)
        step: dict[str, Any] = {"act_ids": data.pop("acts"), "actor": request.user, "now": timezone.now()}
        uploads = data.pop("signatures", None)
        if uploads and data:
            raise invalid(
                "signatures", _("Give either a signature file or the paper copy's details, not both.")
            )
        if uploads:
            outcome = signing.sign_with_files(uploads=uploads, **step)
        else:
            outcome = signing.sign_on_paper(proof=Proof(**data), **step)
        return Response(BatchOutcomeSerializer(outcome).data)


class ChecksEndpoint(Endpoint):
    access = {"GET": Permission.SETTLE, "POST": Permission.SETTLE}
    serializer_class = SignatureSerializer

    @extend_schema(parameters=[serializers.CasesQuery], responses=SignatureSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The signatures on open acts and their inputs that wait for an outside check."""
        return self.paged(selectors.signatures_to_check(_unfinished(self, request)))

    @extend_schema(request=serializers.BatchCheckSerializer, responses=BatchOutcomeSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Record that up to 50 signatures were found valid outside the platform."""
        data = self.parse(serializers.BatchCheckSerializer)
        outcome = services.accept_signatures(
            signature_ids=data["signatures"], note=data["note"], actor=request.user, now=timezone.now()
        )
        return Response(BatchOutcomeSerializer(outcome).data)


class BatchPaymentsEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.BatchPaymentsSerializer, responses=BatchOutcomeSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Record up to 50 payments and refunds of one day."""
        data = self.parse(serializers.BatchPaymentsSerializer)
        payments = [services.Paid(**each) for each in data["payments"]]
        outcome = services.record_payments(
            payments=payments, paid_date=data["paid_date"], actor=request.user, now=timezone.now()
        )
        return Response(BatchOutcomeSerializer(outcome).data)
