from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from billing.bank import allocating, serializers, services
from billing.bank.models import BankEntry, StatementFile
from billing.bank.placing import Placing, entries_in_full
from billing.bank.proposals import seal_of
from billing.bank.review import review, statements_in
from billing.rules.bank.reading import read_statements
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint


def _reviewed(upload: StatementFile, status: int = 200) -> Response:
    found = review(statements_in(upload), timezone.now())
    proposals = [] if upload.booked_at else found.proposals
    facts = {name: getattr(upload, name) for name in serializers.StatementFileSerializer.Meta.fields}
    facts |= {"statements": found.statements, "proposals": proposals, "seal": seal_of(proposals)}
    facts["entries"] = [Placing.of(row) for row in entries_in_full().filter(statement=upload)]
    return Response(serializers.StatementReviewSerializer(facts).data, status=status)


class ReadEndpoint(Endpoint):
    access = {"POST": Permission.SEE_ALL}
    parser_classes = [MultiPartParser]
    guards_retries = False

    @extend_schema(
        request=serializers.StatementUploadSerializer, responses=serializers.ReadStatementsSerializer
    )
    def post(self, request: ApiRequest) -> Response:
        """Read a file's statements and their booked entries, in any currency. Nothing is stored."""
        statements = read_statements(self.parse(serializers.StatementUploadSerializer)["file"].read())
        return Response(serializers.ReadStatementsSerializer({"statements": statements}).data)


class StatementsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    parser_classes = [MultiPartParser]
    serializer_class = serializers.StatementFileSerializer

    @extend_schema(
        operation_id="bank_statements_list", responses=serializers.StatementFileSerializer(many=True)
    )
    def get(self, request: ApiRequest) -> Response:
        """Uploaded files, the latest first."""
        return self.paged(StatementFile.objects.select_related("file"))

    @extend_schema(
        request=serializers.StatementUploadSerializer, responses={201: serializers.StatementReviewSerializer}
    )
    def post(self, request: ApiRequest) -> Response:
        """Upload a file and get a proposal for each new entry. Nothing is booked yet."""
        data = self.parse(serializers.StatementUploadSerializer)
        return _reviewed(services.upload_statement(**data, actor=request.user, now=timezone.now()), 201)


class StatementEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses=serializers.StatementReviewSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """A file, with today's proposals or with what was booked from it."""
        return _reviewed(get_object_or_404(StatementFile, pk=id))


class BookEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(
        request=serializers.BookingChoicesSerializer, responses=serializers.StatementReviewSerializer
    )
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Book all new entries or none. One that `choices` leaves out is booked as proposed, even if doubtful."""
        upload, data = (
            get_object_or_404(StatementFile, pk=id),
            self.parse(serializers.BookingChoicesSerializer),
        )
        services.book_statement(upload=upload, **data, actor=request.user, now=timezone.now())
        return _reviewed(upload)


class UnallocatedEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}

    @extend_schema(responses=serializers.BookingProposalsSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Unallocated money, the oldest first, with what each sum could pay now."""
        proposals = allocating.allocation_proposals(timezone.now())
        return Response(
            serializers.BookingProposalsSerializer({"proposals": proposals, "seal": seal_of(proposals)}).data
        )

    @extend_schema(
        request=serializers.BookingChoicesSerializer, responses=serializers.BookingProposalsSerializer
    )
    def post(self, request: ApiRequest) -> Response:
        """Allocate the chosen sums, or mark them as other business. The answer lists what is left."""
        allocating.allocate(
            **self.parse(serializers.BookingChoicesSerializer), actor=request.user, now=timezone.now()
        )
        return self.get(request)


class ReclaimEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=None, responses=serializers.BookedEntrySerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Make unallocated money of an entry that was marked as other business by mistake."""
        entry = get_object_or_404(BankEntry, pk=id)
        allocating.reclaim_entry(entry=entry, actor=request.user, now=timezone.now())
        return Response(serializers.BookedEntrySerializer(Placing.load(entry)).data)
