from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema

from auctions.documents import downloads
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.files.views import download_stored
from core.jobs.progress import IN_PROGRESS

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
VERSION = OpenApiParameter("version", int, description="An earlier version; the latest by default.")


class AnnouncementPdf(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(parameters=[VERSION], responses={**PDF, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """One version of the details."""
        version = request.query_params.get("version")
        return download_stored(downloads.announcement(request.user, id, version=version, now=timezone.now()))


class OpeningPdf(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses=PDF)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """A paper auction's envelope-opening protocol: for staff, and for anyone once offers are public."""
        return download_stored(downloads.opening_protocol(request.user, id, now=timezone.now()))


class ResultsPdf(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(parameters=[VERSION], responses={**PDF, **IN_PROGRESS})
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """The protocol of published results, once their prices are public."""
        version = request.query_params.get("version")
        return download_stored(
            downloads.results_protocol(request.user, id, version=version, now=timezone.now())
        )


class AnswerPdf(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=PDF)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """The operator's answer, for the appeal's parties."""
        return download_stored(downloads.appeal_answer(request.user, id, now=timezone.now()))
