"""The WSGI application. Django runs in the pool, and the server's thread does all that waits for a client."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple
from wsgiref.types import StartResponse, WSGIEnvironment

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.db import connections
from django.http import FileResponse, HttpResponseBase, StreamingHttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from config.serving.bodies import UnreadBody, read_ahead
from config.serving.lanes import lane_of
from config.serving.pool import Crowded, Pool
from core.installation.breakdowns import Unavailable
from core.web.errors import bare_refusal

# An answer up to this size is handed to the server whole, and then needs no thread however slowly it is read.
MOST_BYTES_AT_ONCE = 2**20
BLOCK_BYTES = 2**16


class _Answer(NamedTuple):
    status: str
    headers: list[tuple[str, str]]
    body: Any
    """A list of bytes, the server's own wrapper of a file, or Django's response that is still to be streamed."""


class _Download:
    """A streamed body, which keeps its place among the downloads until the server closes it."""

    def __init__(self, response: Any, held: ExitStack) -> None:
        self._response, self.close = response, held.close

    def __iter__(self) -> Iterator[bytes]:
        return iter(self._response)


class Application:
    def __init__(self) -> None:
        self._django, self._pool = WSGIHandler(), Pool(server_threads=settings.SERVER_THREADS)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        try:
            status, headers, body = self._pool.run(
                lane_of(environ), partial(self._answer, environ), first=partial(read_ahead, environ)
            )
            if isinstance(body, StreamingHttpResponse):
                body = self._download(body)
        except (Crowded, UnreadBody) as cause:
            status, headers, body = _refuse(environ, cause)
        start_response(status, headers)
        return body

    def _answer(self, environ: WSGIEnvironment) -> _Answer:
        head: list[Any] = []

        def note_head(*given: Any) -> Any:
            head.extend(given)

        response: Any = self._django(environ, note_head)
        if isinstance(response, FileResponse):
            response.block_size = BLOCK_BYTES
        # Waitress sends a file that it has wrapped with no thread at all.
        if not isinstance(response, HttpResponseBase) or (
            response.streaming and not _is_short(environ, response)
        ):
            return _Answer(head[0], head[1], response)
        try:
            return _Answer(head[0], head[1], [b"".join(response)])
        finally:
            response.close()

    def _download(self, response: Any) -> _Download:
        with ExitStack() as held:
            # In case the body reads the database as it goes, which it would do in the server's thread.
            held.callback(connections.close_all)
            held.callback(response.close)
            held.enter_context(self._pool.downloads)
            return _Download(response, held.pop_all())


def _is_short(environ: WSGIEnvironment, response: Any) -> bool:
    """A refusal of a download comes after its view has run, so the answer to a change is never refused."""
    if environ["REQUEST_METHOD"] not in ("GET", "HEAD") or response.status_code == 304:
        return True
    return int(response.get("Content-Length", MOST_BYTES_AT_ONCE + 1)) <= MOST_BYTES_AT_ONCE


def _refuse(environ: WSGIEnvironment, cause: Crowded | UnreadBody) -> _Answer:
    request = WSGIRequest(environ)
    with translation.override(translation.get_language_from_request(request)):
        busy = Unavailable("busy", _("The platform is busy, and nothing was changed. Try again shortly."))
        response = bare_refusal(request, cause.refusal() if isinstance(cause, UnreadBody) else busy)
    return _Answer(
        f"{response.status_code} {response.reason_phrase}", [*response.items()], [response.content]
    )
