"""JSON in and out through orjson, since a month's offer has thousands of steps."""

from typing import Any

import orjson
from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer

from core.rules.refusals import BadInput, TooLarge


def body_too_large() -> TooLarge:
    limit_mb = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
    return TooLarge("body_too_large", _("The request is larger than the limit of %s MB.") % limit_mb)


def read_body(stream: Any) -> bytes:
    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    body = stream.read(limit + 1) if stream else b""
    if len(body) > limit:
        raise body_too_large()
    return body


class Parser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            return orjson.loads(read_body(stream))
        except orjson.JSONDecodeError as error:
            # From nothing, because the error holds the whole body, and that may be an offer.
            raise BadInput("malformed_json", _("The body is not valid JSON: %s.") % error) from None


class Renderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None) -> bytes:
        return b"" if data is None else orjson.dumps(data, default=str)
