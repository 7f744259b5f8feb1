"""What a monitor asks of the server."""

from collections.abc import Callable

from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone

from core.accounts.roles import ANYONE
from core.installation.clock import clock_fault
from core.installation.uptime import LONGEST_GAP, last_alive_at
from core.web.access import Request, page


class ProbesByAnyName:
    """A monitor calls each machine by its own name or address. The answers hold no link, so any host is safe."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path_info in ("/healthz", "/readyz", "/metrics"):
            request.META["HTTP_HOST"] = "localhost"
        return self._get_response(request)


@page(ANYONE)
def healthz(request: Request) -> HttpResponse:
    """The process has started and reaches the database."""
    if not _database_answers():
        return HttpResponse("the database doesn't answer\n", status=503, content_type="text/plain")
    return HttpResponse("ok\n", content_type="text/plain")


@page(ANYONE)
def readyz(request: Request) -> HttpResponse:
    """Whether this process can take an offer. Redis, workers and mail are left out: bidding needs none of them."""
    checks = {"database": _database_answers(), "keys": settings.KEYRING_PATH.exists()}
    if checks["database"]:
        alive_at = last_alive_at()
        checks["writes"] = alive_at is not None and timezone.now() - alive_at < LONGEST_GAP
        checks["clock"] = clock_fault() is None
    is_ready = all(checks.values())
    return JsonResponse({"ready": is_ready, "checks": checks}, status=200 if is_ready else 503)


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return False
    return True
