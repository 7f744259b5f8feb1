"""A request's body is read before the request takes a database connection, so a slow sender holds none."""

from io import BytesIO
from wsgiref.types import WSGIEnvironment

from django.conf import settings
from django.utils.translation import gettext as _

from core.rules.refusals import BadInput, Refusal

# Several times a month's offer. Hundreds of requests may be waiting, each with this much in memory.
MOST_BYTES_READ_AHEAD = 2 * 2**20
_PIECE = 2**16


class LengthRequired(Refusal):
    status = 411


class UnreadBody(Exception):
    """Worded later, when the reader's language is known."""

    def __init__(self, *, is_too_long: bool) -> None:
        self.is_too_long = is_too_long

    def refusal(self) -> Refusal:
        if self.is_too_long:
            message = _("A request of more than %s MB must state its Content-Length.")
            return LengthRequired(
                "length_required", message % (settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20)
            )
        return BadInput("incomplete_body", _("Only a part of the request arrived, and nothing was saved."))


def read_ahead(environ: WSGIEnvironment) -> None:
    stated = environ.get("CONTENT_LENGTH", "")
    if stated.isdecimal():
        if not 0 < int(stated) <= MOST_BYTES_READ_AHEAD:
            return
        body = _read(environ, int(stated))
        if len(body) < int(stated):
            raise UnreadBody(is_too_long=False)
    elif _may_have_body_of_no_length(environ):
        # Django reads only as far as Content-Length says, and so would take a chunked body for an empty one.
        body = _read(environ, settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise UnreadBody(is_too_long=True)
    else:
        return
    environ["wsgi.input"], environ["CONTENT_LENGTH"] = BytesIO(body), str(len(body))


def _may_have_body_of_no_length(environ: WSGIEnvironment) -> bool:
    """HTTP/2 has no Transfer-Encoding to tell by."""
    return bool(environ.get("wsgi.input_terminated")) and environ["REQUEST_METHOD"] not in ("GET", "HEAD")


def _read(environ: WSGIEnvironment, most: int) -> bytes:
    body = BytesIO()
    try:
        while body.tell() < most and (piece := environ["wsgi.input"].read(min(most - body.tell(), _PIECE))):
            body.write(piece)
    except (OSError, RuntimeError) as error:
        raise UnreadBody(is_too_long=False) from error
    return body.getvalue()
