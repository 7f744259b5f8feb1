from uuid import UUID

from django.http import FileResponse
from django.utils import timezone

from auctions.documents import downloads
from core.accounts.roles import ANYONE, Permission
from core.files.views import download_stored
from core.web.access import Request, page


@page(ANYONE)
def announcement(request: Request, id: UUID) -> FileResponse:
    version = request.GET.get("version")
    return download_stored(downloads.announcement(request.user, id, version=version, now=timezone.now()))


@page(ANYONE)
def opening_protocol(request: Request, id: UUID) -> FileResponse:
    return download_stored(downloads.opening_protocol(request.user, id, now=timezone.now()))


@page(ANYONE)
def results_protocol(request: Request, id: UUID) -> FileResponse:
    version = request.GET.get("version")
    return download_stored(downloads.results_protocol(request.user, id, version=version, now=timezone.now()))


@page(Permission.SEE_CASES)
def appeal_answer(request: Request, id: UUID) -> FileResponse:
    return download_stored(downloads.appeal_answer(request.user, id, now=timezone.now()))
