"""Which lane a request takes. It is judged by its address and headers, since a look-up needs a connection."""

import re
from wsgiref.types import WSGIEnvironment

from django.conf import settings

from config.serving.pool import Lane

# Sending, previewing and withdrawing, with the pages for them. An address with a dot is a file.
_OFFERING = re.compile(r"(/api/v1)?/auctions/[^/]+/(offers/|offer-|entsoe/bids/|units/)[^.]*")


def lane_of(environ: WSGIEnvironment) -> Lane:
    path = environ.get("PATH_INFO", "")
    if path in ("/healthz", "/readyz"):
        return Lane.PROBE
    if "HTTP_AUTHORIZATION" in environ or f"{settings.SESSION_COOKIE_NAME}=" in environ.get(
        "HTTP_COOKIE", ""
    ):
        return Lane.OFFER if _OFFERING.fullmatch(path) else Lane.MEMBER
    # A trader who signs in a minute before the gate closes mustn't queue behind the public.
    return Lane.MEMBER if path.startswith("/accounts/") else Lane.VISITOR
