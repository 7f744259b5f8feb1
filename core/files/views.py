"""Downloads. Nothing that was uploaded is ever served as a page."""

from io import BytesIO
from pathlib import PurePath
from typing import IO, Any
from uuid import UUID

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema

from core.accounts.roles import ANYONE
from core.api.endpoint import ApiRequest, Endpoint
from core.files.models import StoredFile
from core.files.services import safe_name
from core.web.access import Request, page

CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xml": "application/xml",
    ".zip": "application/zip",
}


def download(content: bytes | IO[bytes], name: str) -> FileResponse:
    content_type = CONTENT_TYPES.get(PurePath(name).suffix.lower(), "application/octet-stream")
    file = BytesIO(content) if isinstance(content, bytes) else content
    return FileResponse(file, as_attachment=True, filename=safe_name(name), content_type=content_type)


def download_stored(file: StoredFile) -> FileResponse:
    return download(file.content.open("rb"), file.name)


def _download_for(user: Any, file_id: UUID) -> FileResponse:
    file = get_object_or_404(StoredFile, pk=file_id)
    if not (file.is_public or (user.is_authenticated and user.is_party(file.company_id))):
        raise Http404
    return download_stored(file)


@page(ANYONE)
def download_page(request: Request, id: UUID) -> FileResponse:
    return _download_for(request.user, id)


class FileEndpoint(Endpoint):
    access = {"GET": ANYONE}

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """Download a public file, or one of your own company's."""
        return _download_for(request.user, id)
