from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.json import Parser
from core.files.views import download, download_stored
from core.jobs.progress import IN_PROGRESS, progress_answer
from core.signatures import downloads, revocation, serializers, trust
from core.signatures.models import Bundle, KeptList, OnlinePolicy, TrustedAuthority
from core.signatures.public import jobs as public
from core.signatures.selectors import report_for

FILE = {(200, "*/*"): OpenApiTypes.BINARY}


class AuthoritiesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    parser_classes = [Parser, MultiPartParser]
    serializer_class = serializers.AuthoritySerializer

    @extend_schema(responses=serializers.AuthoritySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The certification authorities that the operator trusts, and their services."""
        return self.paged(TrustedAuthority.objects.defer("certificate"))

    @extend_schema(
        request=serializers.CertificateSerializer, responses=serializers.AuthoritySerializer(many=True)
    )
    def post(self, request: ApiRequest) -> Response:
        """Trust the certificates in a DER or PEM file, or in a bundle (.p7b)."""
        data = self.parse(serializers.CertificateSerializer)
        loaded = trust.load_certificates(actor=request.user, now=timezone.now(), **data)
        return self.paged(sorted(loaded.trusted, key=lambda row: (row.name, row.fingerprint)))


class AuthorityEndpoint(Endpoint):
    access = {"DELETE": Permission.SETTLE}

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Stop trusting an authority."""
        authority = get_object_or_404(TrustedAuthority, pk=id)
        trust.distrust_authority(authority=authority, actor=request.user, now=timezone.now())
        return Response(status=204)


class BundlesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = serializers.BundleSerializer

    @extend_schema(responses=serializers.BundleSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The bundles that were loaded, newest first, with what each added and dropped."""
        return self.paged(Bundle.objects.select_related("file"))


class RevocationListsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}
    parser_classes = [MultiPartParser]
    serializer_class = serializers.RevocationListSerializer

    @extend_schema(responses=serializers.RevocationListSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The revocation lists that the platform keeps."""
        return self.paged(KeptList.objects.all())

    @extend_schema(
        request=serializers.NewRevocationListSerializer, responses=serializers.RevocationListSerializer
    )
    def post(self, request: ApiRequest) -> Response:
        """Load a full or delta list. A worker then checks again the signatures that it bears on."""
        data = self.parse(serializers.NewRevocationListSerializer)
        return Response(
            self.get_serializer(revocation.load_list(actor=request.user, now=timezone.now(), **data)).data
        )


class OnlinePolicyEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "PUT": Permission.ADMINISTER}
    serializer_class = serializers.OnlinePolicySerializer

    def get(self, request: ApiRequest) -> Response:
        """Whether authorities are asked about revocation."""
        return Response(self.get_serializer(OnlinePolicy.load()).data)

    def put(self, request: ApiRequest) -> Response:
        """Switch online revocation checks on or off."""
        data = self.parse(serializers.OnlinePolicySerializer)
        return Response(
            self.get_serializer(
                revocation.set_online_policy(actor=request.user, now=timezone.now(), **data)
            ).data
        )


class ReportEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=serializers.SignatureReportSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """What one check of a stored signature found."""
        return Response(serializers.SignatureReportSerializer(report_for(request.user, id)).data)


class ReportPdfEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """The report as a PDF."""
        return download_stored(downloads.report_pdf(report_for(request.user, id)))


class EvidenceEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """A ZIP of the report, the signature, its document, and all that the check relied on."""
        return download(downloads.evidence_zip(report_for(request.user, id)), f"signature-evidence-{id}.zip")


class PublicCheckEndpoint(Endpoint):
    access = {"POST": ANYONE}
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.SignatureUploadsSerializer, responses=IN_PROGRESS)
    def post(self, request: ApiRequest) -> Response:
        """The checks of `rezerv check-signature`. The report will be at `Location`."""
        job = public.order_check(**self.parse(serializers.SignatureUploadsSerializer), now=timezone.now())
        answer = progress_answer(job)
        answer["Location"] = reverse("api-verify-signature-report", args=[job.pk])
        return answer


class PublicReportEndpoint(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses={200: OpenApiResponse(OpenApiTypes.OBJECT, serializers.REPORT), **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The report on an uploaded signature, for an hour after its check."""
        return Response(public.report_of(id)[0].as_json())
